// The system calls of a socket that can find it not ready. That is the usual case, so they say so without an exception.
import { flushStdout, type Instance, type Str } from "#runtime";
import { addressBytes, type Sockaddr } from "../../os/addresses";
import { bytesToFill, bytesToSend } from "../../os/buffers";
import { errno, systemError } from "../../os/errors";
import { libc, libcErrno } from "../../os/libc";
import { C } from "../../os/platform";
import { defined, rangeLength } from "../../support/checks";

const socket = libc("int socket(int, int, int)");
const connect = libc("int connect(int, const void *, int)");
const accept4 = libc("int accept4(int, void *, void *, int)");
const recv = libc("int recv(int, void *, size_t, int)");
const recvfrom = libc("int recvfrom(int, void *, size_t, int, void *, void *)");
const send = libc("int send(int, const void *, size_t, int)");
const sendto = libc("int sendto(int, const void *, size_t, int, const void *, int)");

const NOT_READY = -1;
const READS_BEFORE_SKIPPING = 8;
const READS_PER_CHECK = 32;
/** A peer that always has more to send must not keep the other goroutines from running. */
const MOST_READS_IN_A_TURN = 256;

interface Socket extends Instance {
  $has_waited: number;
  $drained_in_a_row: number;
  $reads_since_wait: number;
}

let lengthCell: Int32Array | undefined;

/** Where C finds how much room an address has. */
function roomOf({ pointer }: Sockaddr): Int32Array {
  (lengthCell ??= new Int32Array(new ArrayBuffer(4)))[0] = pointer.bytes.length;
  return lengthCell;
}

/** For a call that has failed. `verb` completes "cannot ... socket 3". */
function notReadyOrThrow(verb: string, fd: number, number: number = libcErrno()): number {
  if (number !== C.EAGAIN && number !== C.EINTR) systemError(`${verb} socket ${fd}`, number);
  errno.value = number;
  return NOT_READY;
}

export function new_of_same_class({ type }: Instance): Instance {
  return new (type.construct as new () => Instance)();
}

export function open_descriptor(domain: number, type: number, protocol: number): number {
  const fd = socket(domain, type | C.SOCK_NONBLOCK | C.SOCK_CLOEXEC, protocol);
  return fd === -1 ? systemError(`make a socket of domain ${domain}, type ${type} and protocol ${protocol}`) : fd;
}

/** Calling it again reports how a connection in progress has ended. */
export function try_connect(fd: number, address: Sockaddr | null, peerName: Str): number {
  const { size } = defined(address, "the field Sockaddr").pointer.struct.layout;
  flushStdout();
  if (connect(fd, addressBytes(address, size), size) === 0) return 0;
  const number = libcErrno();
  if (number === C.EISCONN) return 0;
  const isPending = number === C.EINPROGRESS || number === C.EALREADY || number === C.EAGAIN || number === C.EINTR;
  return isPending ? NOT_READY : systemError(`connect to ${peerName.toText()}`, number);
}

export function try_accept(fd: number, peer: Sockaddr | null): number {
  const accepted = accept4(fd, peer?.pointer.bytes ?? null, peer && roomOf(peer), C.SOCK_NONBLOCK | C.SOCK_CLOEXEC);
  if (accepted >= 0) return accepted;
  const number = libcErrno();
  // A client that gave up in the queue is no fault of the listener.
  return number === C.ECONNABORTED ? NOT_READY : notReadyOrThrow("accept a connection on", fd, number);
}

/**
 * Where requests and answers alternate, a read finds nothing, waits, and then takes all there is. After several such reads
 * the first call is left out, which saves a third of the system calls. It is still made now and then, to see if that holds.
 */
function expectsNothing({ $has_waited, $drained_in_a_row: count }: Socket): boolean {
  return !$has_waited && count >= READS_BEFORE_SKIPPING && count % READS_PER_CHECK !== 0;
}

export function try_receive(
  self: Socket, fd: number, buffer: Str | null, length: number, offset: number, flags: number, from: Sockaddr | null,
): number {
  const most = rangeLength(offset, length, defined(buffer, "$buffer").length, "$buffer");
  const bytes = bytesToFill(buffer, offset, most, "$buffer");
  let count = NOT_READY;
  if (flags !== 0 || most === 0 || !(expectsNothing(self) || self.$reads_since_wait >= MOST_READS_IN_A_TURN)) {
    count = from === null ? recv(fd, bytes, most, flags) : recvfrom(fd, bytes, most, flags, from.pointer.bytes, roomOf(from));
    if (count < 0) notReadyOrThrow("read from", fd);
  }
  if (count >= 0) self.$drained_in_a_row = self.$has_waited && count > 0 && count < most ? (self.$drained_in_a_row + 1) | 0 : 0;
  self.$reads_since_wait = count < 0 ? 0 : (self.$reads_since_wait + 1) | 0;
  self.$has_waited = count < 0 ? 1 : 0;
  return count;
}

/** A peer that has gone gives EPIPE and no SIGPIPE, so that one client cannot end a server. */
export function try_send(fd: number, buffer: Str | null, length: number, offset: number, flags: number, to: Sockaddr | null): number {
  const most = rangeLength(offset, length, defined(buffer, "$buffer").length, "$buffer");
  flushStdout();
  const bytes = bytesToSend(buffer, offset, most, "$buffer");
  const quiet = flags | C.MSG_NOSIGNAL;
  const count = to === null ? send(fd, bytes, most, quiet) : sendto(fd, bytes, most, quiet, to.pointer.bytes, to.pointer.struct.layout.size);
  return count >= 0 ? count : notReadyOrThrow("write to", fd);
}
