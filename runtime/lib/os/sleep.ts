import { flushStdout } from "#runtime";
import { isLibcLoaded, libc } from "./libc";
import { Struct } from "./structs";

export const SECOND = 1_000_000_000n;

const nanosleep = libc("int nanosleep(const void *, void *)");

/** Stops the process for some nanoseconds. Returns how many were left if a signal cut it short, and otherwise 0. */
export function sleepFor(nanoseconds: bigint): bigint {
  flushStdout();
  // No signal has a handler until libc is loaded.
  if (!isLibcLoaded()) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(nanoseconds) / 1e6);
    return 0n;
  }
  const time = new Struct("timespec").set("tv_sec", nanoseconds / SECOND).set("tv_nsec", nanoseconds % SECOND);
  return nanosleep(time.view, time.view) === 0 ? 0n : time.get<bigint>("tv_sec") * SECOND + time.get<bigint>("tv_nsec");
}
