import { type ObjectArray, setField, type SpvmObject, type Str } from "#runtime";
import { type CFunction, libc, type Pointer } from "../../../os/libc";
import { defined } from "../../../support/checks";
import { protocolsIn } from "../../../support/openssl/alpn";
import {
  alpnFunction, type Context, enterCall, leaveCall, passwordFunction, serverNameFunction, verifyFunction,
} from "../../../support/openssl/callbacks";
import {
  type Address, type CLong, openssl, optionalCString, prefixOf, refused, succeeded, succeededWith, toLong,
} from "../../../support/openssl/calls";
import { allowedMode, CONTROL } from "../../../support/openssl/controls";
import { at, checkIdle, SSL_CTX, type Wrapper, X509, X509_NAME, X509_STORE, X509_VERIFY_PARAM } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const SSL_FILETYPE_PEM = 1;

const newContext = openssl<Address>("void *SSL_CTX_new(void *)");
const control = openssl<CLong>("long SSL_CTX_ctrl(void *, int, long, void *)");
const controlCallback = openssl<CLong>("long SSL_CTX_callback_ctrl(void *, int, void *)");
const setSessionContext = openssl("int SSL_CTX_set_session_id_context(void *, void *, unsigned int)");
const addOptions = libc<CLong>("int64_t SSL_CTX_set_options(void *, int64_t)");
const removeOptions = libc<CLong>("int64_t SSL_CTX_clear_options(void *, int64_t)");
const parametersOf = libc<Pointer>("void *SSL_CTX_get0_param(void *)");
const storeOf = libc<Pointer>("void *SSL_CTX_get_cert_store(void *)");
const loadLocations = openssl("int SSL_CTX_load_verify_locations(void *, void *, void *)");
const loadDefaultLocations = openssl("int SSL_CTX_set_default_verify_paths(void *)");
const useCertificate = openssl("int SSL_CTX_use_certificate(void *, void *)");
const useCertificateFile = openssl("int SSL_CTX_use_certificate_file(void *, void *, int)");
const useChainFile = openssl("int SSL_CTX_use_certificate_chain_file(void *, void *)");
const useKey = openssl("int SSL_CTX_use_PrivateKey(void *, void *)");
const useKeyFile = openssl("int SSL_CTX_use_PrivateKey_file(void *, void *, int)");
const checkKey = openssl("int SSL_CTX_check_private_key(void *)");
const setCiphers = openssl("int SSL_CTX_set_cipher_list(void *, void *)");
const setSuites = openssl("int SSL_CTX_set_ciphersuites(void *, void *)");
const setPostHandshakeAuth = libc<void>("void SSL_CTX_set_post_handshake_auth(void *, int)");
const newStack = openssl<Address>("void *OPENSSL_sk_new_null()");
const pushOnStack = openssl("int OPENSSL_sk_push(void *, void *)");
const setAuthorities = libc<void>("void SSL_CTX_set_client_CA_list(void *, void *)");
const addAuthority = openssl("int SSL_CTX_add_client_CA(void *, void *)");
const setVerify = libc<void>("void SSL_CTX_set_verify(void *, int, void *)");
const setPasswordCallback = libc<void>("void SSL_CTX_set_default_passwd_cb(void *, void *)");
const setProtocols = openssl("int SSL_CTX_set_alpn_protos(void *, void *, unsigned int)");
const setAlpnCallback = libc<void>("void SSL_CTX_set_alpn_select_cb(void *, void *, void *)");

let contextsMade = 0;

function create(method: Wrapper | null): Context {
  const context = SSL_CTX.own<Context>(newContext(at(method, "$method")), "make a TLS context");
  setPasswordCallback(at(context), passwordFunction());
  // Without one, a server that asks for certificates fails every handshake that resumes a session.
  setSessionContext(at(context), Float64Array.of(++contextsMade), 8);
  return context;
}

export { create as new };

export const get_mode = (self: Context): bigint => set_mode(self, 0n);
export const set_mode = (self: Context, mode: bigint): bigint => toLong(control(at(self), CONTROL.mode, allowedMode(mode), null));
export const get_options = (self: Context): bigint => set_options(self, 0n);
export const set_options = (self: Context, options: bigint): bigint => toLong(addOptions(at(self), options));
export const clear_options = (self: Context, options: bigint): bigint => toLong(removeOptions(at(self), options));
export const get_cert_store = (self: Context): Wrapper => X509_STORE.share(storeOf(at(self)));
export const set_post_handshake_auth = (self: Context, value: number): void => setPostHandshakeAuth(at(self), value);

/** The parameters are part of the context, so their object holds a reference to that. */
export function get0_param(self: Context): Wrapper {
  const context = SSL_CTX.retain(at(self));
  const parameters = X509_VERIFY_PARAM.borrow(parametersOf(context));
  parameters.giveUp = () => SSL_CTX.free(context);
  return parameters;
}

export function load_verify_locations(self: Context, file: Str | null, directory: Str | null): number {
  defined(file ?? directory, "one of $CAfile and $CApath");
  const places = [file, directory].flatMap((place) => (place === null ? [] : JSON.stringify(place.toText()))).join(" and ");
  const result = loadLocations(at(self), optionalCString(file, "$CAfile"), optionalCString(directory, "$CApath"));
  return succeeded(result, `load trusted certificates from ${places}`);
}

export function set_default_verify_paths(self: Context): number {
  return succeeded(loadDefaultLocations(at(self)), "load the system's trusted certificates");
}

/** The address, for a change that would free what a call under way is using. */
function idleAt(self: Context): Pointer {
  checkIdle(self);
  return at(self);
}

/** Reading a file can call the password callback. */
function useFile(self: Context, load: CFunction, what: string, file: Str | null, ...type: number[]): number {
  const outer = enterCall(self);
  try {
    return succeededWith(file, "$file", `load ${what} from`, (path) => load(at(self), path, ...type));
  } finally {
    leaveCall(self, outer);
  }
}

export function use_certificate(self: Context, certificate: Wrapper | null): number {
  return succeeded(useCertificate(idleAt(self), at(certificate, "$x")), "use the certificate");
}

export function use_certificate_file(self: Context, file: Str | null, type: number): number {
  return useFile(self, useCertificateFile, "a certificate", file, type < 0 ? SSL_FILETYPE_PEM : type);
}

export function use_certificate_chain_file(self: Context, file: Str | null): number {
  return useFile(self, useChainFile, "a certificate", file);
}

export function add_extra_chain_cert(self: Context, certificate: Wrapper | null): bigint {
  const address = at(certificate, "$x509");
  succeeded(control(at(self), CONTROL.extraChainCert, 0, address), "add a certificate to the chain");
  // The context has taken over a reference.
  X509.retain(address);
  return 1n;
}

export function use_PrivateKey(self: Context, key: Wrapper | null): number {
  return succeeded(useKey(idleAt(self), at(key, "$pkey")), "use the private key");
}

export function use_PrivateKey_file(self: Context, file: Str | null, type: number): number {
  return useFile(self, useKeyFile, "a private key", file, type < 0 ? SSL_FILETYPE_PEM : type);
}

export function check_private_key(self: Context): void {
  succeeded(checkKey(at(self)), "use the private key with the certificate");
}

export function set_cipher_list(self: Context, list: Str | null): number {
  return succeededWith(list, "$str", "use the ciphers", (text) => setCiphers(at(self), text));
}

export function set_ciphersuites(self: Context, list: Str | null): number {
  return succeededWith(list, "$str", "use the cipher suites", (text) => setSuites(at(self), text));
}

export function set1_groups_list(self: Context, list: Str | null): number {
  return succeededWith(list, "$list", "use the groups", (text) => control(at(self), CONTROL.groups, 0, text));
}

export function set_min_proto_version(self: Context, version: number): number {
  return succeeded(control(at(self), CONTROL.minVersion, version, null), `set the oldest protocol version to ${version}`);
}

export function set_client_CA_list(self: Context, list: ObjectArray<Wrapper> | null): void {
  const names = defined(list, "$list").elements().map((name, index) => at(name, `$list->[${index}]`));
  const context = at(self);
  const stack = newStack() ?? refused("make a list of authorities");
  setAuthorities(context, stack);
  for (const name of names) succeeded(pushOnStack(stack, X509_NAME.duplicated(name)), "add an authority");
}

export function add_client_CA(self: Context, certificate: Wrapper | null): number {
  return succeeded(addAuthority(at(self), at(certificate, "$cacert")), "add an authority");
}

export function set_verify(self: Context, mode: number, callback: SpvmObject | null): void {
  setVerify(at(self), mode, callback && verifyFunction());
  setField(self, "has_verify_mode", 1);
  setField(self, "verify_callback", callback);
}

export function set_default_passwd_cb(self: Context, callback: SpvmObject | null): void {
  setField(self, "default_passwd_cb", callback);
}

export function set_alpn_protos(self: Context, protocols: Str | null, length: number): number {
  const list = prefixOf(protocols, length, "$protos");
  protocolsIn(list);
  return setProtocols(at(self), Buffer.from(list, "latin1"), list.length) === 0 ? 0 : refused("set the protocols to offer");
}

export function set_alpn_select_cb(self: Context, callback: SpvmObject | null): void {
  setAlpnCallback(at(self), callback && alpnFunction(), null);
  setField(self, "alpn_select_cb", callback);
}

export function set_tlsext_servername_callback(self: Context, callback: SpvmObject | null): bigint {
  const result = controlCallback(at(self), CONTROL.serverNameCallback, callback && serverNameFunction());
  setField(self, "tlsext_servername_callback", callback);
  return toLong(result);
}
