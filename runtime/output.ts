// Standard output and error. Output is gathered as byte text, and written in large pieces.

export interface Console {
  /** Writes all of some byte text to descriptor 1 or 2, or throws. */
  write(descriptor: 1 | 2, text: string): void;
  /** Whether standard output is a terminal, where each line must appear at once. */
  isTerminal(): boolean;
  /** Waits for a line on standard input. Returns it without its end, or null at the end of input. */
  readLine(): string | null;
}

const FLUSH_BYTES = 16384;

let device: Console | undefined;
let lineBuffered: boolean | undefined;

/** Exported so that callers on a fast path can see that there is nothing to flush. */
export const stdout = { pending: "" };

export function setConsole(console: Console): void {
  device = console;
  lineBuffered = undefined;
}

export function currentConsole(): Console {
  if (!device) throw new Error("the host has given the SPVM runtime no console");
  return device;
}

export function flushStdout(): void {
  const text = stdout.pending;
  if (text === "") return;
  stdout.pending = "";
  currentConsole().write(1, text);
}

export function writeStdout(text: string): void {
  stdout.pending += text;
  lineBuffered ??= currentConsole().isTerminal();
  if (stdout.pending.length >= FLUSH_BYTES || (lineBuffered && text.includes("\n"))) flushStdout();
}

/** Standard error is not buffered, and comes after the output that the program wrote before it. */
export function writeStderr(text: string): void {
  flushStdout();
  currentConsole().write(2, text);
}
