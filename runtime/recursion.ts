// Recursive methods with large frames keep a rough count of the stack that they use, so that the host can be asked
// for more before it runs out. Small frames fit 5,000 deep as it is, and programs that stay shallow never ask.
import { currentRuntime } from "./runtime";

export const recursion = { bytes: 0 };

let askAt = 200_000;

export function enterRecursion(frameBytes: number): void {
  if ((recursion.bytes += frameBytes) > askAt) askForStack();
}

function askForStack(): void {
  askAt = 2 ** 30;
  currentRuntime().host.growCallStack?.();
}
