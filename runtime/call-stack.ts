// Node lets JavaScript use just under 1 MB of the main thread's stack, which is too little for 5,000 calls of a large
// method. No flag can change that once Node has started, but V8's own `Isolate::SetStackLimit` can, and Node exports it.
import { readFileSync } from "node:fs";

const DEFAULT_STACK_BYTES = 8 * 2 ** 20;

/** Left below the limit for V8's own C++ code and for native methods. */
const MARGIN_BYTES = 2 ** 20;

/** Lets JavaScript use the stack that the system gave the process. Where that cannot be done, the limit stays. */
export function growCallStack(): void {
  const { isMainThread } = require("node:worker_threads") as typeof import("node:worker_threads");
  if (process.platform !== "linux" || !isMainThread || process.execArgv.some((arg) => /^--stack[-_]size/.test(arg))) return;
  try {
    const top = /^\w+-(\w+) .*\[stack\]$/m.exec(readFileSync("/proc/self/maps", "latin1"))?.[1];
    const allowed = Number(/^Max stack size\s+(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
    const usable = Math.min(allowed, DEFAULT_STACK_BYTES) - MARGIN_BYTES;
    if (top === undefined || usable < 2 * MARGIN_BYTES) return;
    const node = (require("koffi") as typeof import("koffi")).load(null);
    const isolate: unknown = node.func("void *_ZN2v87Isolate10GetCurrentEv()")();
    node.func("void _ZN2v87Isolate13SetStackLimitEm(void *, uintptr_t)")(isolate, BigInt(`0x${top}`) - BigInt(usable));
  } catch {
    // Deep recursion then ends in its usual exception, only sooner.
  }
}
