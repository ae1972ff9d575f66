import { bytesToText, type ObjectArray, Str } from "#runtime";
import { readMemory } from "../../../os/libc";
import { type Address, freeMemory, openssl, outputArray, succeeded } from "../../../support/openssl/calls";
import { at, PKCS12, type Wrapper } from "../../../support/openssl/objects";

const decode = openssl<Address>("void *d2i_PKCS12_bio(void *, void *)");
const encode = openssl("int i2d_PKCS12(void *, void *)");

export const d2i_PKCS12_bio = (bio: Wrapper | null): Wrapper => PKCS12.own(decode(at(bio, "$bp"), null), "read a PKCS12");

export function i2d_PKCS12(bundle: Wrapper | null, output: ObjectArray<Str> | null): number {
  const strings = outputArray(output, "$ppout_ref");
  const address = new BigUint64Array(1);
  const length = succeeded(encode(at(bundle, "$a"), address), "write a PKCS12");
  const bytes = readMemory(address[0], length);
  freeMemory(address[0]);
  strings.set(0, new Str(bytesToText(bytes)));
  return length;
}
