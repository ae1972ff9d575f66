// Gives memory back when a server has gone quiet. V8 does so in tasks on Node's event loop, which does not run while we sleep in epoll.
import { libc } from "../os/libc";

const dlsym = libc<unknown>("void *dlsym(void *, const char *)");
const mallocTrim = libc("int malloc_trim(size_t)");

/** Less growth than this is not worth a full collection. */
const LEAST_GROWTH = 16 * 2 ** 20;

let settledSize = process.memoryUsage.rss();
let isHalfDone = false;
let collect: (() => void) | undefined;

function exposeCollector(): () => void {
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString("--expose-gc");
  const collector = (require("node:vm") as typeof import("node:vm")).runInNewContext("gc") as () => void;
  setFlagsFromString("--no-expose-gc");
  return collector;
}

/** Returns whether to call it again after another quiet spell: V8 shrinks its young generation only once it has measured one. */
export function giveMemoryBack(): boolean {
  if (!isHalfDone && process.memoryUsage.rss() - settledSize < LEAST_GROWTH) return false;
  (collect ??= globalThis.gc ?? exposeCollector())();
  if (dlsym(null, "malloc_trim") !== null) mallocTrim(0);
  settledSize = process.memoryUsage.rss();
  return (isHalfDone = !isHalfDone);
}
