// The BIO through which connections write. OpenSSL's own raises SIGPIPE when the peer has gone, even for the alerts and tickets
// that it sends unasked, so any client could end a server. This one gets EPIPE, as plain sockets do.
import { libc, libcErrno, type Pointer } from "../../os/libc";
import { C } from "../../os/platform";
import { cFunction, currentConnection } from "./callbacks";
import { type Address, openssl, refused } from "./calls";

const BIO_TYPE_SOURCE_SINK = 0x400;
const BIO_CTRL_FLUSH = 11;
/** BIO_FLAGS_WRITE and BIO_FLAGS_SHOULD_RETRY. */
const RETRY_WRITE = 0x0a;

const send = libc("int send(int, const void *, size_t, int)");
const newMethod = openssl<Address>("void *BIO_meth_new(int, const char *)");
const setWrite = libc("int BIO_meth_set_write(void *, void *)");
const setControl = libc("int BIO_meth_set_ctrl(void *, void *)");
const newBio = openssl<Address>("void *BIO_new(void *)");
const setFlags = libc<void>("void BIO_set_flags(void *, int)");
const clearFlags = libc<void>("void BIO_clear_flags(void *, int)");

/** OpenSSL reads errno after a failure, and the flags leave that as it is. */
function write(bio: Pointer, bytes: Pointer, length: number): number {
  const count = send(currentConnection().fd ?? -1, bytes, length, C.MSG_NOSIGNAL);
  if (count >= 0) return count;
  const error = libcErrno();
  (error === C.EAGAIN || error === C.EINTR ? setFlags : clearFlags)(bio, RETRY_WRITE);
  return count;
}

let method: Pointer | undefined;

function makeMethod(): Pointer {
  const made = newMethod(BIO_TYPE_SOURCE_SINK, "spvm socket") ?? refused("prepare to write to sockets");
  setWrite(made, cFunction("int", "void *, void *, int", write));
  setControl(made, cFunction("long", "void *, int, long, void *", (_bio: Pointer, command: number) => (command === BIO_CTRL_FLUSH ? 1 : 0)));
  return made;
}

/** A BIO that sends to the `fd` of whichever connection is in a call. */
export function newSender(): Pointer {
  return newBio((method ??= makeMethod())) ?? refused("prepare to write to a socket");
}
