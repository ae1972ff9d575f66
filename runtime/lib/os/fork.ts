// A real fork of a process that runs V8. Three things stand in its way:
// - V8's helper threads are gone in the child. So Node is restarted with flags under which nothing waits for them.
// - Even then each full collection posts a job to V8's pool. A thread that is busy at the fork leaves a lock that nobody will release,
//   and with several threads, even idle ones leave a condition variable that blocks whoever signals it. So the pool has one thread,
//   and a child is kept only if every other thread slept through the fork.
// - V8 marks each page that it maps MADV_DONTFORK. The marks are cleared by machine code that goes straight on to fork,
//   since any JavaScript in between could map another page.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { encodeUtf8, FORK_FLAGS, processState, toException } from "#runtime";
import { fcntl } from "./descriptors";
import { checked, systemError } from "./errors";
import { execute } from "./exec";
import { koffi, libc, libcErrno, type Pointer } from "./libc";
import { loadMachineCode } from "./machine-code";
import { C, notSupported, platform, requirePlatform } from "./platform";
import { sleepFor } from "./sleep";
import { flushStreams } from "./streams";

/** How long other threads get to fall asleep. */
const PATIENCE_MS = 10_000;
const PAUSE_NANOSECONDS = 200_000n;

const dlsym = libc<Pointer>("void *dlsym(void *, const char *)");
const fflush = libc("int fflush(void *)");
const exitAtOnce = libc<never>("void _exit(int)");
const getpid = libc("int getpid()");
const kill = libc("int kill(int, int)");
const waitpid = libc("int waitpid(int, void *, int)");
const pipe2 = libc("int pipe2(void *, int)");
const read = libc("int read(int, void *, size_t)");
const close = libc("int close(int)");

let obstacle = "the program could not reach it when it started, or its script was not a plain file, so V8 was not set up for it";

function hasV8Flags(): boolean {
  return FORK_FLAGS.every((flag) => process.execArgv.findLast((given) => given.split("=")[0] === flag.split("=")[0]) === flag);
}

/** Node sets close-on-exec on what it inherits. Its own descriptors are event objects, and pipes of which it has both ends. */
function keepInheritedDescriptors(): void {
  const targets = readdirSync("/proc/self/fd").map(Number).filter((descriptor) => fcntl(descriptor, C.F_GETFD, 0) !== -1)
    .map((descriptor) => ({ descriptor, target: readlinkSync(`/proc/self/fd/${descriptor}`), access: fcntl(descriptor, C.F_GETFL, 0) & C.O_ACCMODE }));
  for (const { descriptor, target, access } of targets) {
    const isOwnPipe = target.startsWith("pipe:") && targets.some((other) => other.target === target && other.access !== access);
    if (!isOwnPipe && !target.startsWith("anon_inode:")) fcntl(descriptor, C.F_SETFD, 0);
  }
}

/** Runs the same command again in this process, with the flags that V8 needs. It returns if there is no need, or no way. */
export function restartForFork(isExecutable: boolean): void {
  if (!platform || hasV8Flags()) return;
  try {
    const args = readFileSync("/proc/self/cmdline", "latin1").split("\0").slice(0, -1);
    if (args[0] === FORK_FLAGS[0]) return;
    keepInheritedDescriptors();
    // An executable gets the flags when it is built, unless its Node, like 20, has no setting for that. It reads options only up to
    // a copy of its first argument, which it takes for the script; so that argument has to be an option too.
    const withFlags = isExecutable ? [...FORK_FLAGS, "--", ...args] : args.toSpliced(1 + process.execArgv.length, 0, ...FORK_FLAGS);
    execute(encodeUtf8(process.execPath), withFlags);
  } catch (thrown) {
    obstacle = `Node could not be restarted with ${FORK_FLAGS.join(" ")}: ${toException(thrown).message.toText()}`;
  }
}

/** Makes the call that forks. It returns what C's does, or -EINVAL if some mark could not be cleared. */
function prepareCall(): () => number {
  const code = loadMachineCode(requirePlatform("fork").forkWithAllPages, "prepare to fork");
  const type = koffi().proto("int", ["uint64_t", "uint64_t", "int", "void *", "uint64_t", "uint64_t"]);
  const call = koffi().decode(code, type) as (...args: unknown[]) => number;
  const cFork = dlsym(null, "fork");
  // madvise passes over unmapped holes, but stops at the kernel's own pages.
  const maps = readFileSync("/proc/self/maps", "latin1");
  const ranges = (name: string): bigint[] =>
    [...maps.matchAll(new RegExp(`^(\\w+)-(\\w+) .*\\[${name}.*\\]$`, "gm"))].flatMap(([, start, end]) => [BigInt(`0x${start}`), BigInt(`0x${end}`)]);
  const top = ranges("stack").at(-1) as bigint;
  const kernelPages = ranges("vvar");
  const above = kernelPages.at(-1) ?? top;
  return () => call(0n, kernelPages[0] ?? top, C.MADV_DOFORK, cFork, above, top > above ? top - above : 0n);
}

let callFork: (() => number) | undefined;

/** How often each other thread has run, or undefined if one is awake. */
function sleepingThreads(): string | undefined {
  let switches = "";
  for (const thread of readdirSync("/proc/self/task")) {
    if (Number(thread) === process.pid) continue;
    let status: string;
    try {
      status = readFileSync(`/proc/self/task/${thread}/status`, "latin1");
    } catch {
      // It has just ended.
      return undefined;
    }
    if (!/^State:\s*S/m.test(status)) return undefined;
    switches += `${thread} ${status.match(/_ctxt_switches:.*/g)}\n`;
  }
  return switches;
}

function exitChild(status: number): never {
  fflush(null);
  return exitAtOnce(status);
}

function becomeChild(): void {
  Object.defineProperty(process, "pid", { value: getpid() });
  if (!processState.exitChild) process.on("exit", exitChild);
  processState.exitChild = exitChild;
  for (const handler of processState.forkHandlers) handler();
}

/** Forks, and holds the child until the other threads are seen to be as they were. Returns undefined if they were not. */
function tryFork(threadsBefore: string): number | undefined {
  const gate = new Int32Array(2);
  callFork ??= prepareCall();
  checked(pipe2(gate, C.O_CLOEXEC), "fork");
  let child: number | undefined = callFork();
  const error = libcErrno();
  if (child > 0 && sleepingThreads() !== threadsBefore) {
    kill(child, C.SIGKILL);
    waitpid(child, null, 0);
    child = undefined;
  }
  close(gate[1]);
  if (child === 0) read(gate[0], new Int8Array(1), 1);
  close(gate[0]);
  if (child === -C.EINVAL) notSupported("cannot fork: the process has mapped a device's memory, so V8's pages cannot all be passed on");
  return child === -1 ? systemError("fork", error) : child;
}

export function fork(): number {
  requirePlatform("fork");
  if (!processState.isOwned) notSupported("cannot fork inside a JavaScript application, whose threads a child would lack; run the program with spvm");
  if (!hasV8Flags()) notSupported(`cannot fork: ${obstacle}`);
  flushStreams();
  fflush(null);
  processState.forks++;
  for (const start = performance.now(); performance.now() - start < PATIENCE_MS; sleepFor(PAUSE_NANOSECONDS)) {
    const threads = sleepingThreads();
    const child = threads === undefined ? undefined : tryFork(threads);
    if (child === 0) becomeChild();
    if (child !== undefined) return child;
  }
  return notSupported("cannot fork: another thread of the process keeps running, and a child could inherit a lock that it holds");
}
