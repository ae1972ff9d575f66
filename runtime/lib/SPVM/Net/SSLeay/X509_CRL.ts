import type { ObjectArray } from "#runtime";
import { libc } from "../../../os/libc";
import type { Address } from "../../../support/openssl/calls";
import { at, itemsOf, type Wrapper, X509_CRL, X509_REVOKED } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const entriesOf = libc<Address>("void *X509_CRL_get_REVOKED(void *)");

const { create } = X509_CRL;
export { create as new };

export function get_REVOKED(self: Wrapper): ObjectArray<Wrapper> {
  return X509_REVOKED.arrayOf(itemsOf(entriesOf(at(self))).map((entry) => X509_REVOKED.copy(entry)));
}
