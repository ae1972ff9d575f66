import { type ObjectArray, release, retain, type Str } from "#runtime";
import { openssl, optionalCString, outputArray, succeeded } from "../../../support/openssl/calls";
import { at, EVP_PKEY, PKCS12, type Wrapper, X509 } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

type Output = ObjectArray | null;

const parseInto = openssl("int PKCS12_parse(void *, void *, void *, void *, void *)");

const { create } = PKCS12;
export { create as new };

export function parse(self: Wrapper, password: Str | null, keyOutput: Output, certificateOutput: Output, chainOutput: Output): number {
  const outputs = [
    outputArray(keyOutput, "$pkey_ref"), outputArray(certificateOutput, "$cert_ref"), chainOutput && outputArray(chainOutput, "$cas_ref"),
  ];
  const [key, certificate, chain] = outputs.map(() => new BigUint64Array(1));
  succeeded(parseInto(at(self), optionalCString(password, "$pass"), key, certificate, chain), "decrypt a PKCS12");
  const parts = [key[0] ? EVP_PKEY.own(key[0]) : null, certificate[0] ? X509.own(certificate[0]) : null, X509.ownAll(chain[0] || null)];
  // A part that no output takes is freed here.
  parts.forEach(retain);
  parts.forEach((part, index) => outputs[index]?.set(0, part));
  parts.forEach(release);
  return 1;
}
