import { fail, type ObjectArray } from "#runtime";
import { libc, type Pointer } from "../../../os/libc";
import { defined } from "../../../support/checks";
import { type Address, openssl, outputArray, refused } from "../../../support/openssl/calls";
import { at, type Wrapper, X509 } from "../../../support/openssl/objects";

const findIssuer = openssl("int X509_STORE_CTX_get1_issuer(void *, void *, void *)");
const getError = libc("int X509_STORE_CTX_get_error(void *)");
const setError = libc<void>("void X509_STORE_CTX_set_error(void *, int)");
const errorDepth = libc("int X509_STORE_CTX_get_error_depth(void *)");
const currentCertificate = libc<Address>("void *X509_STORE_CTX_get_current_cert(void *)");

function current(self: Wrapper): Pointer {
  return self.address ?? fail(`a ${self.type.name} works only until the verify callback that was given it returns`);
}

export const get_error = (self: Wrapper): number => getError(current(self));
export const set_error = (self: Wrapper, error: number): void => setError(current(self), error);
export const get_error_depth = (self: Wrapper): number => errorDepth(current(self));

export function get_current_cert(self: Wrapper): Wrapper | null {
  const certificate = currentCertificate(current(self));
  return certificate ? X509.share(certificate) : null;
}

export function get1_issuer(output: ObjectArray<Wrapper> | null, context: Wrapper | null, certificate: Wrapper | null): number {
  const issuers = outputArray(output, "$issuer_ref");
  const issuer = new BigUint64Array(1);
  const result = findIssuer(issuer, current(defined(context, "$ctx")), at(certificate, "$x"));
  if (result < 0) refused("look for the issuer of a certificate");
  if (result > 0) issuers.set(0, X509.own(issuer[0]));
  return result;
}
