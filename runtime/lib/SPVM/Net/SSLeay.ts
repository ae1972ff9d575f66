import { bytesToText, fail, type ObjectArray, processState, type Ref, setField, Str } from "#runtime";
import { cString, libc, type Pointer, readCString, readMemory } from "../../os/libc";
import { defined, rangeLength, textOf } from "../../support/checks";
import { protocolsIn } from "../../support/openssl/alpn";
import { type Context, messageFunction } from "../../support/openssl/callbacks";
import { type Address, type CLong, openssl, outputArray, prefixOf, refused, succeeded, succeededWith, toLong } from "../../support/openssl/calls";
import { allowedMode, CONTROL } from "../../support/openssl/controls";
import { at, checkIdle, itemsOf, SSL, type Wrapper, X509, X509_NAME } from "../../support/openssl/objects";
import { newSender } from "../../support/openssl/sender";
import {
  ACCEPT, attempt, CONNECT, expectedPeer, parametersOf, READ, resultOrWant, type Session, SHUT_DOWN, WRITE,
} from "../../support/openssl/transfer";

export { DESTROY } from "../../support/openssl/objects";

const OPENSSL_NPN_NEGOTIATED = 1;
const OPENSSL_NPN_NO_OVERLAP = 2;
const SSL_VERIFY_NONE = 0;
const BIO_C_SET_FD = 104;

const newSsl = openssl<Address>("void *SSL_new(void *)");
const control = openssl<CLong>("long SSL_ctrl(void *, int, long, void *)");
const alertText = libc<Address>("void *SSL_alert_desc_string_long(int)");
const loadNames = openssl<Address>("void *SSL_load_client_CA_file(void *)");
const versionNumber = libc("int SSL_version(void *)");
const versionText = libc<Address>("void *SSL_get_version(void *)");
const serverName = libc<Address>("void *SSL_get_servername(void *, int)");
const isBeforeHandshake = libc("int SSL_in_before(void *)");
const setContext = openssl<Address>("void *SSL_set_SSL_CTX(void *, void *)");
const setReadDescriptor = openssl("int SSL_set_rfd(void *, int)");
const setWriter = openssl<void>("void SSL_set0_wbio(void *, void *)");
const socketBio = libc<Address>("void *SSL_get_rbio(void *)");
const controlBio = openssl("long BIO_int_ctrl(void *, int, long, int)");
const shutdownState = libc("int SSL_get_shutdown(void *)");
const currentCipher = libc<Address>("void *SSL_get_current_cipher(void *)");
const cipherName = libc<Address>("void *SSL_CIPHER_get_name(void *)");
const ownCertificate = libc<Address>("void *SSL_get_certificate(void *)");
const peerCertificate = libc<Address>("void *SSL_get0_peer_certificate(void *)");
const peerChain = libc<Address>("void *SSL_get_peer_cert_chain(void *)");
const selectedProtocol = libc<void>("void SSL_get0_alpn_selected(void *, void *, void *)");
const setMessageCallback = libc<void>("void SSL_set_msg_callback(void *, void *)");
const verifyMode = libc("int SSL_get_verify_mode(void *)");
const setAddress = openssl("int X509_VERIFY_PARAM_set1_ip_asc(void *, void *)");

function stringAt(address: Address): Str | null {
  return address ? new Str(readCString(address) as string) : null;
}

function create(context: Context | null): Session {
  const session = SSL.own<Session>(newSsl(at(context, "$ssl_ctx")), "make a TLS connection");
  setField(session, "ssl_ctx", context);
  setField(session, "first_ssl_ctx", context);
  setField(session, "verify_callback", (context as Context).$verify_callback);
  return session;
}

export { create as new };

export const alert_desc_string_long = (value: number): Str | null => stringAt(alertText(value));

export function load_client_CA_file(file: Str | null): ObjectArray<Wrapper> {
  const path = textOf(file, "$file");
  return X509_NAME.ownAll(loadNames(cString(path, "$file")) ?? refused(`load certificates from ${JSON.stringify(path)}`));
}

// Not OpenSSL's function, which reads past the end of a malformed or empty list in some versions.
export function select_next_proto(
  output: ObjectArray<Str> | null, outputLength: Ref | null, server: Str | null, serverLength: number, client: Str | null, clientLength: number,
): number {
  const fallbacks = protocolsIn(prefixOf(client, clientLength, "$client"));
  const shared = protocolsIn(prefixOf(server, serverLength, "$server")).find((protocol) => fallbacks.includes(protocol));
  const chosen: string | undefined = shared ?? fallbacks[0];
  outputArray(output, "$out_ref").set(0, chosen === undefined ? null : new Str(chosen));
  defined(outputLength, "$outlen_ref")[0] = ((chosen?.length ?? 0) << 24) >> 24;
  return shared === undefined ? OPENSSL_NPN_NO_OVERLAP : OPENSSL_NPN_NEGOTIATED;
}

export const version = (self: Session): number => versionNumber(at(self));
export const get_version = (self: Session): Str | null => stringAt(versionText(at(self)));
export const get_mode = (self: Session): bigint => set_mode(self, 0n);
export const set_mode = (self: Session, mode: bigint): bigint => toLong(control(at(self), CONTROL.mode, allowedMode(mode), null));
export const clear_mode = (self: Session, mode: bigint): bigint => toLong(control(at(self), CONTROL.clearMode, mode, null));
export const get_servername = (self: Session, type: number): Str | null => stringAt(serverName(at(self), type));
export const get_shutdown = (self: Session): number => shutdownState(at(self));
export const get_cipher = (self: Session): Str | null => stringAt(cipherName(currentCipher(at(self))));

/** The address, for a change that OpenSSL does not expect in the middle of a call. */
function idleAt(self: Session): Pointer {
  checkIdle(self);
  return at(self);
}

export function set_tlsext_host_name(self: Session, name: Str | null): number {
  return succeededWith(name, "$name", "set the server name", (text) => control(idleAt(self), CONTROL.serverName, 0, text));
}

export function set_SSL_CTX(self: Session, context: Context | null): void {
  const address = at(context, "$ssl_ctx");
  if (context === self.$ssl_ctx) return;
  // A handshake keeps pointers into the certificates that this frees.
  if (!self.isChoosingServer && isBeforeHandshake(idleAt(self)) === 0) {
    fail("cannot change the context once the handshake has begun, except in a server name callback");
  }
  if (!setContext(at(self), address)) refused("change the context");
  setField(self, "ssl_ctx", context);
}

export function set_fd(self: Session, fd: number): number {
  if (fd < 0) fail(`$fd must be a descriptor, but it is ${fd}`);
  succeeded(setReadDescriptor(idleAt(self), fd), `use descriptor ${fd}`);
  setWriter(at(self), newSender());
  self.fd = fd;
  return 1;
}

export function forget_fd(self: Session): void {
  self.fd = -1;
  const bio = self.address && socketBio(self.address);
  if (bio) controlBio(bio, BIO_C_SET_FD, 0, -1);
}

export function may_take_leave(self: Session): number {
  return self.address && self.failure === undefined && self.forks === processState.forks ? 1 : 0;
}

export const try_handshake = (self: Session, isServer: number): number => attempt(self, isServer ? ACCEPT : CONNECT);
export const try_shutdown = (self: Session): number => attempt(self, SHUT_DOWN);

export function try_read(self: Session, buffer: Str | null, length: number, offset: number): number {
  const bytes = defined(buffer, "the buffer").writeBytes();
  const count = rangeLength(offset, length, bytes.length, "the buffer");
  return count === 0 ? 0 : attempt(self, READ, offset === 0 ? bytes : bytes.subarray(offset), count);
}

export function try_write(self: Session, buffer: Str | null, length: number, offset: number): number {
  const bytes = defined(buffer, "the buffer").readBytes();
  const count = rangeLength(offset, length, bytes.length, "the buffer");
  return count === 0 ? 0 : attempt(self, WRITE, offset === 0 ? bytes : bytes.subarray(offset), count);
}

export function try_farewell(self: Session, isRead: number): number {
  try {
    return isRead ? attempt(self, READ, new Int8Array(1), 1) : try_shutdown(self);
  } catch {
    // The socket is about to be closed, whatever state the connection is in.
    return 1;
  }
}

export const connect = (self: Session): number => resultOrWant(try_handshake(self, 0), CONNECT);
export const accept = (self: Session): number => resultOrWant(try_handshake(self, 1), ACCEPT);
export const read = (...args: Parameters<typeof try_read>): number => resultOrWant(try_read(...args), READ);
export const write = (...args: Parameters<typeof try_write>): number => resultOrWant(try_write(...args), WRITE);
export const shutdown = (self: Session): number => resultOrWant(try_shutdown(self), SHUT_DOWN);

export function get_certificate(self: Session): Wrapper | null {
  const certificate = ownCertificate(at(self));
  return certificate ? X509.share(certificate) : null;
}

export function get_peer_certificate(self: Session): Wrapper | null {
  const certificate = peerCertificate(at(self));
  return certificate ? X509.share(certificate) : null;
}

export function get_peer_cert_chain(self: Session): ObjectArray<Wrapper> | null {
  const chain = peerChain(at(self));
  return chain ? X509.arrayOf(itemsOf(chain).map((certificate) => X509.share(certificate))) : null;
}

export function get0_alpn_selected_return_string(self: Session): Str | null {
  const address = new BigUint64Array(1);
  const length = new Uint32Array(1);
  selectedProtocol(at(self), address, length);
  return address[0] ? new Str(bytesToText(readMemory(address[0], length[0]))) : null;
}

export function set_msg_callback(self: Session, callback: Wrapper | null): void {
  // The function stays once it is set: OpenSSL may test for it once and then call it twice.
  if (callback !== null) setMessageCallback(at(self), messageFunction());
  setField(self, "msg_callback", callback);
}

export function expects_any_peer(self: Session): number {
  const ssl = at(self);
  return verifyMode(ssl) !== SSL_VERIFY_NONE && expectedPeer(ssl, false) === null && expectedPeer(ssl, true) === null ? 1 : 0;
}

export function expect_address(self: Session, address: Str): void {
  succeededWith(address, "the address", "expect a certificate for the address", (text) => setAddress(parametersOf(at(self)), text));
}
