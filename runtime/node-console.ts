// The console of a Node process. It writes synchronously, so nothing is left behind when the process ends.
import { fstatSync, readSync, writeSync } from "node:fs";
import { fail } from "./exceptions";
import type { Console } from "./output";
import { endOnBrokenPipe } from "./process-state";

function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Runs a read or a write, waiting while a descriptor that someone made non-blocking is not ready. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN" && errorCode(error) !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function write(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text, "latin1");
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    // A failure to write to standard error has nowhere to be reported.
    if (descriptor === 2) return;
    if (code === "EPIPE") endOnBrokenPipe();
    fail(`cannot write to standard output: ${(error as Error).message}`, "Error::System");
  }
}

function isTerminal(): boolean {
  // Loading node:tty is slow, and only a character device can be a terminal.
  return fstatSync(1).isCharacterDevice() && (require("node:tty") as typeof import("node:tty")).isatty(1);
}

function readLine(): string | null {
  const byte = Buffer.alloc(1);
  let line = "";
  while (whenReady(() => readSync(0, byte)) === 1) {
    if (byte[0] === 10) return line;
    line += String.fromCharCode(byte[0]);
  }
  return line === "" ? null : line;
}

export const nodeConsole: Console = { write, isTerminal, readLine };
