// Signal handlers. JavaScript cannot run inside one, so the only handler is a few instructions that write to a descriptor:
// a signal then wakes whoever waits for the other end in the kernel.
import { checked, systemError } from "./errors";
import { libc, type Pointer } from "./libc";
import { C, requirePlatform } from "./platform";

export const DEFAULT_HANDLER = 0n;
export const IGNORING_HANDLER = 1n;

/** The code has one such span to itself, and the descriptor's number is in the next. It is a multiple of every page size. */
const SPAN = 65536;

const signal = libc<number | bigint>("intptr_t signal(int, intptr_t)");
const mmap = libc<number | bigint>("intptr_t mmap(void *, size_t, int, int, int, long)");
const mprotect = libc("int mprotect(void *, size_t, int)");
const memcpy = libc("void *memcpy(void *, const void *, size_t)");

let forwarder: Pointer | undefined;

/** The handler that writes the signal's number, as an int, to the descriptor given to `forwardSignalsTo`. */
export function forwardingHandler(): Pointer {
  if (forwarder !== undefined) return forwarder;
  const code = Buffer.from(requirePlatform("catching signals").signalForwarder.replaceAll(" ", ""), "hex");
  const start = BigInt(mmap(null, 2 * SPAN, C.PROT_READ | C.PROT_WRITE, C.MAP_PRIVATE | C.MAP_ANONYMOUS, -1, 0));
  if (start === -1n) systemError("make a signal handler");
  memcpy(start, code, code.length);
  checked(mprotect(start, SPAN, C.PROT_READ | C.PROT_EXEC), "make a signal handler");
  forwarder = start;
  forwardSignalsTo(-1);
  return start;
}

/** The descriptor should be non-blocking, so that a flood of signals cannot stop the process. */
export function forwardSignalsTo(descriptor: number): void {
  memcpy(forwardingHandler() + BigInt(SPAN), Int32Array.of(descriptor), 4);
}

/** Returns the handler that was set. Node's own handlers count as the default, whose effect they have. */
export function setSignalHandler(number: number, handler: Pointer): Pointer {
  const old = BigInt(signal(number, handler));
  if (old === -1n) systemError(`set the handler of signal ${number}`);
  return old === IGNORING_HANDLER || old === forwarder ? old : DEFAULT_HANDLER;
}
