// Signal handlers. JavaScript cannot run inside one, so the only handler is a few instructions that write to a descriptor:
// a signal then wakes whoever waits for the other end in the kernel.
import { systemError } from "./errors";
import { libc, type Pointer } from "./libc";
import { CODE_SPAN, loadMachineCode, memcpy } from "./machine-code";
import { requirePlatform } from "./platform";

export const DEFAULT_HANDLER = 0n;
export const IGNORING_HANDLER = 1n;

const signal = libc<number | bigint>("intptr_t signal(int, intptr_t)");

let forwarder: Pointer | undefined;

/** The handler that writes the signal's number, as an int, to the descriptor given to `forwardSignalsTo`. */
export function forwardingHandler(): Pointer {
  if (forwarder !== undefined) return forwarder;
  forwarder = loadMachineCode(requirePlatform("catching signals").signalForwarder, "make a signal handler");
  forwardSignalsTo(-1);
  return forwarder;
}

/** The descriptor should be non-blocking, so that a flood of signals cannot stop the process. */
export function forwardSignalsTo(descriptor: number): void {
  memcpy(forwardingHandler() + BigInt(CODE_SPAN), Int32Array.of(descriptor), 4);
}

/** Returns the handler that was set. Node's own handlers count as the default, whose effect they have. */
export function setSignalHandler(number: number, handler: Pointer): Pointer {
  const old = BigInt(signal(number, handler));
  if (old === -1n) systemError(`set the handler of signal ${number}`);
  return old === IGNORING_HANDLER || old === forwarder ? old : DEFAULT_HANDLER;
}
