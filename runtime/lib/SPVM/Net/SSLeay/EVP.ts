import type { Str } from "#runtime";
import { cString } from "../../../os/libc";
import { textOf } from "../../../support/checks";
import { type Address, openssl } from "../../../support/openssl/calls";
import { EVP_MD, type Wrapper } from "../../../support/openssl/objects";

const findDigest = openssl<Address>("void *EVP_get_digestbyname(void *)");

export function get_digestbyname(name: Str | null): Wrapper | null {
  const digest = findDigest(cString(textOf(name, "$name"), "$name"));
  return digest ? EVP_MD.borrow(digest) : null;
}
