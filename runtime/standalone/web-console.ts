// The console of a browser, which takes whole lines.
import { type Console, decodeUtf8 } from "#runtime";

const unfinished = { 1: "", 2: "" };

function show(descriptor: 1 | 2, line: string): void {
  console[descriptor === 1 ? "log" : "error"](decodeUtf8(line));
}

function showUnfinished(): void {
  for (const descriptor of [1, 2] as const) {
    if (unfinished[descriptor] !== "") show(descriptor, unfinished[descriptor]);
    unfinished[descriptor] = "";
  }
}

function write(descriptor: 1 | 2, text: string): void {
  const wasWaiting = unfinished[1] !== "" || unfinished[2] !== "";
  const lines = text.split("\n");
  lines[0] = unfinished[descriptor] + lines[0];
  unfinished[descriptor] = lines.pop() as string;
  for (const line of lines) show(descriptor, line);
  // A line that is still without its end when the running code has returned is shown as it is.
  if (!wasWaiting && unfinished[descriptor] !== "") queueMicrotask(showUnfinished);
}

export const webConsole: Console = { write, isTerminal: () => false, readLine: () => null };
