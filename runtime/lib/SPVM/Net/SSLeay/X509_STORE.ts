import type { Str } from "#runtime";
import { libc, type Pointer } from "../../../os/libc";
import { type Address, foundNoPemBlock, openssl, refused, succeeded, succeededWith } from "../../../support/openssl/calls";
import { at, type Wrapper, X509_STORE } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const X509_FILETYPE_PEM = 1;

const setFlags = openssl("int X509_STORE_set_flags(void *, long)");
const addCertificate = openssl("int X509_STORE_add_cert(void *, void *)");
const addList = openssl("int X509_STORE_add_crl(void *, void *)");
const fileLookup = libc<Pointer>("void *X509_LOOKUP_file()");
const addLookup = openssl<Address>("void *X509_STORE_add_lookup(void *, void *)");
const loadLists = openssl("int X509_load_crl_file(void *, void *, int)");

const { create } = X509_STORE;
export { create as new };

export function set_flags(self: Wrapper, flags: bigint): void {
  succeeded(setFlags(at(self), flags), `set the flags ${flags}`);
}

export function add_cert(self: Wrapper, certificate: Wrapper | null): number {
  return succeeded(addCertificate(at(self), at(certificate, "$x")), "trust a certificate");
}

export function add_crl(self: Wrapper, list: Wrapper | null): void {
  succeeded(addList(at(self), at(list, "$x")), "add a revocation list");
}

export function load_crl_file(self: Wrapper, file: Str): void {
  const lookup = addLookup(at(self), fileLookup()) ?? refused("prepare to load revocation lists");
  const load = (path: Buffer): number => loadLists(lookup, path, X509_FILETYPE_PEM) || Number(foundNoPemBlock());
  succeededWith(file, "SSL_crl_file", "load revocation lists from", load);
}
