import { fail, flushStdout, type NumberArray, type Ref, type Str } from "#runtime";
import { addressBytes, type Sockaddr } from "../../os/addresses";
import { bytesToFill, bytesToSend } from "../../os/buffers";
import { CLOSE_ON_EXEC, closeDescriptor } from "../../os/descriptors";
import { checked, systemError } from "../../os/errors";
import { libc } from "../../os/libc";
import { defined } from "../../support/checks";

export * from "../../os/name-natives";
export { windowsMethod as nativeNamed } from "../../os/windows";

const cSocket = libc("int socket(int, int, int)");
const cSocketpair = libc("int socketpair(int, int, int, void *)");
const cConnect = libc("int connect(int, const void *, int)");
const cBind = libc("int bind(int, const void *, int)");
const cListen = libc("int listen(int, int)");
const accept4 = libc("int accept4(int, void *, void *, int)");
const cShutdown = libc("int shutdown(int, int)");
const cRecv = libc("int recv(int, void *, size_t, int)");
const cRecvfrom = libc("int recvfrom(int, void *, size_t, int, void *, void *)");
const cSend = libc("int send(int, const void *, size_t, int)");
const cSendto = libc("int sendto(int, const void *, size_t, int, const void *, int)");
const cGetpeername = libc("int getpeername(int, void *, void *)");
const cGetsockname = libc("int getsockname(int, void *, void *)");
const cGetsockopt = libc("int getsockopt(int, int, int, void *, void *)");
const cSetsockopt = libc("int setsockopt(int, int, int, const void *, int)");
const cSockatmark = libc("int sockatmark(int)");

/** An int that C reads or writes through a pointer. */
const cell = new Int32Array(new ArrayBuffer(4));

/** The result of a call on a socket. `verb` completes "cannot ... socket 3". */
function onSocket(result: number, verb: string, descriptor: number): number {
  return result === -1 ? systemError(`${verb} socket ${descriptor}`) : result;
}

/** Makes a call that writes an address, and its length in `cell`. */
function gettingAddress(address: Sockaddr | null, lengthRef: Ref | null, call: (bytes: Int8Array) => number): number {
  const length = defined(lengthRef, "$addrlen_ref");
  const bytes = addressBytes(address, length[0]).fill(0);
  cell[0] = length[0];
  const result = call(bytes);
  length[0] = cell[0];
  return result;
}

export function socket(domain: number, type: number, protocol: number): number {
  const descriptor = cSocket(domain, type, protocol);
  return descriptor === -1 ? systemError(`make a socket of domain ${domain}, type ${type & ~CLOSE_ON_EXEC} and protocol ${protocol}`) : descriptor;
}

export function _socket_close_on_exec(domain: number, type: number, protocol: number): number {
  return socket(domain, type | CLOSE_ON_EXEC, protocol);
}

export function socketpair(domain: number, type: number, protocol: number, pair: NumberArray | null): number {
  const { length, store } = defined(pair, "$pair");
  if (length < 2) fail(`$pair must have 2 elements, but it has ${length}`);
  return checked(cSocketpair(domain, type, protocol, store), `make sockets of domain ${domain}, type ${type} and protocol ${protocol}`);
}

export function connect(descriptor: number, address: Sockaddr | null, length: number): number {
  flushStdout();
  return onSocket(cConnect(descriptor, addressBytes(address, length), length), "connect", descriptor);
}

export function bind(descriptor: number, address: Sockaddr | null, length: number): number {
  return onSocket(cBind(descriptor, addressBytes(address, length), length), "bind", descriptor);
}

export function listen(descriptor: number, backlog: number): number {
  return onSocket(cListen(descriptor, backlog), "listen on", descriptor);
}

export function accept(descriptor: number, address: Sockaddr | null, lengthRef: Ref | null, flags = 0): number {
  flushStdout();
  return gettingAddress(address, lengthRef, (bytes) => onSocket(accept4(descriptor, bytes, cell, flags), "accept a connection on", descriptor));
}

export function _accept_close_on_exec(descriptor: number, address: Sockaddr | null, lengthRef: Ref | null): number {
  return accept(descriptor, address, lengthRef, CLOSE_ON_EXEC);
}

export function shutdown(descriptor: number, how: number): number {
  flushStdout();
  return onSocket(cShutdown(descriptor, how), "shut down", descriptor);
}

export function close(descriptor: number): number {
  closeDescriptor(descriptor);
  return 0;
}

export function recv(descriptor: number, buffer: Str | null, length: number, flags: number, offset: number): number {
  flushStdout();
  return onSocket(cRecv(descriptor, bytesToFill(buffer, offset, length, "the buffer"), length, flags), "receive from", descriptor);
}

export function recvfrom(
  descriptor: number, buffer: Str | null, length: number, flags: number, address: Sockaddr | null, lengthRef: Ref | null, offset: number,
): number {
  if (address === null) return recv(descriptor, buffer, length, flags, offset);
  flushStdout();
  const bytes = bytesToFill(buffer, offset, length, "the buffer");
  return gettingAddress(address, lengthRef, (from) => onSocket(cRecvfrom(descriptor, bytes, length, flags, from, cell), "receive from", descriptor));
}

export function send(descriptor: number, buffer: Str | null, length: number, flags: number, offset: number): number {
  flushStdout();
  return onSocket(cSend(descriptor, bytesToSend(buffer, offset, length, "the buffer"), length, flags), "send to", descriptor);
}

export function sendto(
  descriptor: number, buffer: Str | null, length: number, flags: number, address: Sockaddr | null, addressLength: number, offset: number,
): number {
  if (address === null) return send(descriptor, buffer, length, flags, offset);
  flushStdout();
  const bytes = bytesToSend(buffer, offset, length, "the buffer");
  return onSocket(cSendto(descriptor, bytes, length, flags, addressBytes(address, addressLength), addressLength), "send to", descriptor);
}

export function getpeername(descriptor: number, address: Sockaddr | null, lengthRef: Ref | null): number {
  return gettingAddress(address, lengthRef, (bytes) => onSocket(cGetpeername(descriptor, bytes, cell), "get the peer of", descriptor));
}

export function getsockname(descriptor: number, address: Sockaddr | null, lengthRef: Ref | null): number {
  return gettingAddress(address, lengthRef, (bytes) => onSocket(cGetsockname(descriptor, bytes, cell), "get the address of", descriptor));
}

/** Linux's SO_GET_FILTER takes the length as a number of items of this size. */
const LARGEST_OPTION_ITEM = 8;

export function getsockopt(descriptor: number, level: number, option: number, value: Str | null, lengthRef: Ref | null): number {
  const length = defined(lengthRef, "$optlen_ref");
  const bytes = bytesToFill(value, 0, length[0], "$optval");
  // The kernel gets zeros, since a few options follow addresses that they find in the value.
  const room = Buffer.allocUnsafe(length[0] * LARGEST_OPTION_ITEM).fill(0);
  cell[0] = length[0];
  onSocket(cGetsockopt(descriptor, level, option, room, cell), `get option ${option} at level ${level} of`, descriptor);
  bytes.set(room.subarray(0, Math.min(cell[0], length[0])));
  length[0] = cell[0];
  return 0;
}

function setOption(descriptor: number, level: number, option: number, value: ArrayBufferView, length: number): number {
  return onSocket(cSetsockopt(descriptor, level, option, value, length), `set option ${option} at level ${level} of`, descriptor);
}

export function setsockopt(descriptor: number, level: number, option: number, value: Str | null, length: number): number {
  return setOption(descriptor, level, option, bytesToSend(value, 0, length, "$optval"), length);
}

export function _set_int_option(descriptor: number, level: number, option: number, value: number): void {
  cell[0] = value;
  setOption(descriptor, level, option, cell, cell.byteLength);
}

export function sockatmark(descriptor: number): number {
  return onSocket(cSockatmark(descriptor), "look for the urgent mark of", descriptor);
}
