import { bytesToText, fail, type ObjectArray, type Ref, Str, writeText } from "#runtime";
import { type CFunction, libc, type Pointer } from "../../../os/libc";
import { defined } from "../../../support/checks";
import { type Address, noSuchItem, openssl, refused, succeeded } from "../../../support/openssl/calls";
import {
  ASN1_INTEGER, at, EVP_PKEY, GENERAL_NAME, type Wrapper, X509, X509_EXTENSION, X509_NAME,
} from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const EVP_MAX_MD_SIZE = 64;
const NID_subject_alt_name = 85;

const checkIssued = openssl("int X509_check_issued(void *, void *)");
const serialNumber = libc<Pointer>("void *X509_get_serialNumber(void *)");
const issuerName = libc<Pointer>("void *X509_get_issuer_name(void *)");
const subjectName = libc<Pointer>("void *X509_get_subject_name(void *)");
const decodeExtension = openssl<Address>("void *X509_get_ext_d2i(void *, int, void *, void *)");
const publicKey = openssl<Address>("void *X509_get_pubkey(void *)");
const extensionCount = libc("int X509_get_ext_count(void *)");
const findExtension = openssl("int X509_get_ext_by_NID(void *, int, int)");
const extensionAt = openssl<Address>("void *X509_get_ext(void *, int)");
const digestWhole = openssl("int X509_digest(void *, void *, void *, void *)");
const digestKey = openssl("int X509_pubkey_digest(void *, void *, void *, void *)");

const { create } = X509;
export { create as new };

export const check_issued = (issuer: Wrapper | null, subject: Wrapper | null): number => checkIssued(at(issuer, "$issuer"), at(subject, "$subject"));
export const get_serialNumber = (self: Wrapper): Wrapper => ASN1_INTEGER.copy(serialNumber(at(self)));
export const get_issuer_name = (self: Wrapper): Wrapper => X509_NAME.copy(issuerName(at(self)));
export const get_subject_name = (self: Wrapper): Wrapper => X509_NAME.copy(subjectName(at(self)));
export const get_pubkey = (self: Wrapper): Wrapper => EVP_PKEY.own(publicKey(at(self)), "get the public key of a certificate");
export const get_ext_count = (self: Wrapper): number => extensionCount(at(self));
export const dup = (self: Wrapper): Wrapper => X509.copy(at(self));

export function get_subjectAltNames(self: Wrapper): ObjectArray<Wrapper> {
  return GENERAL_NAME.ownAll(decodeExtension(at(self), NID_subject_alt_name, null, null));
}

export function get_ext_by_NID(self: Wrapper, nid: number, after: number): number {
  const index = findExtension(at(self), nid, Math.min(after, get_ext_count(self)));
  return index >= -1 ? index : refused(`look for an extension with the NID ${nid}`);
}

export function get_ext(self: Wrapper, index: number): Wrapper {
  return X509_EXTENSION.copy(extensionAt(at(self), index) ?? noSuchItem("extension", index, get_ext_count(self)));
}

function fingerprint(digest: CFunction, self: Wrapper, type: Wrapper | null): Str {
  const bytes = new Uint8Array(EVP_MAX_MD_SIZE);
  const length = new Uint32Array(1);
  succeeded(digest(at(self), at(type, "$type"), bytes, length), "take the digest of a certificate");
  return new Str(bytesToText(bytes, 0, length[0]));
}

function outputFingerprint(digest: CFunction): (self: Wrapper, type: Wrapper | null, output: Str | null, length: Ref | null) => number {
  return (self, type, output, length) => {
    const bytes = defined(output, "$md").writeBytes();
    if (bytes.length < EVP_MAX_MD_SIZE) fail(`$md must have at least ${EVP_MAX_MD_SIZE} bytes, but it has ${bytes.length}`);
    const text = fingerprint(digest, self, type).toText();
    defined(length, "$len_ref")[0] = text.length;
    writeText(bytes, 0, text);
    return 1;
  };
}

export const digest = outputFingerprint(digestWhole);
export const pubkey_digest = outputFingerprint(digestKey);
export const digest_return_string = (self: Wrapper, type: Wrapper | null): Str => fingerprint(digestWhole, self, type);
export const pubkey_digest_return_string = (self: Wrapper, type: Wrapper | null): Str => fingerprint(digestKey, self, type);
