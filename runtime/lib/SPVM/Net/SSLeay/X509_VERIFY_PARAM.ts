import { Str } from "#runtime";
import { libc } from "../../../os/libc";
import { type CLong, openssl, prefixOf, succeeded, succeededWith, toLong } from "../../../support/openssl/calls";
import { at, type Wrapper, X509_VERIFY_PARAM } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const getFlags = libc<CLong>("long X509_VERIFY_PARAM_get_flags(void *)");
const setFlags = openssl("int X509_VERIFY_PARAM_set_flags(void *, long)");
const clearFlags = openssl("int X509_VERIFY_PARAM_clear_flags(void *, long)");
const getHostFlags = libc("int X509_VERIFY_PARAM_get_hostflags(void *)");
const setHostFlags = libc<void>("void X509_VERIFY_PARAM_set_hostflags(void *, int)");
const setHost = openssl("int X509_VERIFY_PARAM_set1_host(void *, void *, size_t)");
const setAddress = openssl("int X509_VERIFY_PARAM_set1_ip_asc(void *, void *)");
const setEmail = openssl("int X509_VERIFY_PARAM_set1_email(void *, void *, size_t)");

const { create } = X509_VERIFY_PARAM;
export { create as new };

export const get_flags = (self: Wrapper): bigint => toLong(getFlags(at(self)));
export const set_flags = (self: Wrapper, flags: bigint): number => succeeded(setFlags(at(self), flags), `set the flags ${flags}`);
export const clear_flags = (self: Wrapper, flags: bigint): number => succeeded(clearFlags(at(self), flags), `clear the flags ${flags}`);
export const get_hostflags = (self: Wrapper): number => getHostFlags(at(self));
export const set_hostflags = (self: Wrapper, flags: number): void => setHostFlags(at(self), flags);

/** As in C, a length of 0 means the whole string. It must not switch the check off. */
function nameOf(name: Str | null, length: number, argument: string): Str {
  return new Str(prefixOf(name, length || -1, argument));
}

export function set1_host(self: Wrapper, name: Str | null, length: number): number {
  return succeededWith(nameOf(name, length, "$name"), "$name", "expect the host", (text) => setHost(at(self), text, 0));
}

export function set1_ip_asc(self: Wrapper, address: Str | null): number {
  return succeededWith(address, "$ipasc", "expect the address", (text) => setAddress(at(self), text));
}

export function set1_email(self: Wrapper, email: Str | null, length: number): number {
  return succeededWith(nameOf(email, length, "$email"), "$email", "expect the e-mail address", (text) => setEmail(at(self), text, 0));
}
