import { fail, flushStdout, type NumberArray, type ObjectArray, processState, type Ref, type Str } from "#runtime";
import { isAscii, textWithoutNul } from "../../os/buffers";
import { hasInheritedNodeFiles } from "../../os/descriptors";
import { checked, errno, errnoOf, systemError } from "../../os/errors";
import { execute } from "../../os/exec";
import { cString, isLibcLoaded, koffi, libc, libcErrno } from "../../os/libc";
import { C, platform } from "../../os/platform";
import { SECOND, sleepFor } from "../../os/sleep";
import { flushStreams } from "../../os/streams";
import { defined, notNegative, quoted } from "../../support/checks";

export { fork, restartForFork } from "../../os/fork";
export { windowsMethod as nativeNamed } from "../../os/windows";

const cSystem = libc("int system(const void *)");
const cWaitpid = libc("int waitpid(int, void *, int)");
const cPipe = libc("int pipe(void *)");
const cGetpgid = libc("int getpgid(int)");
const cSetpgid = libc("int setpgid(int, int)");
const cSetsid = libc("int setsid()");
const cGetpriority = libc("int getpriority(int, int)");
const cSetpriority = libc("int setpriority(int, int, int)");

export function execv(path: Str | null, args: ObjectArray<Str> | null): number {
  const program = textWithoutNul(path, "$path");
  const texts = defined(args, "$args").elements().map((arg, index) => textWithoutNul(arg, `argument ${index}`));
  flushStreams();
  return execute(program, texts);
}

function runWithNode(command: string): number {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { error, status, signal } = spawnSync(Buffer.from(command, "latin1").toString() || " ", { shell: true, stdio: "inherit" });
  if (error) systemError(`run ${quoted(command)}`, errnoOf(error));
  return signal ? C[signal] : (status as number) << 8;
}

export function system(command: Str | null): number {
  const text = textWithoutNul(command, "$command");
  flushStreams();
  // Node runs a command as C would, until the program has descriptors or signal settings to pass on.
  if (!platform || (!isLibcLoaded() && !hasInheritedNodeFiles() && isAscii(text))) return runWithNode(text);
  return checked(cSystem(cString(text, "$command")), `run ${quoted(text)}`);
}

export function exit(status: number): never {
  flushStreams();
  processState.exitChild?.(status);
  process.exit(status);
}

export function waitpid(processId: number, statusRef: Ref | null, options: number): number {
  const status = Int32Array.of(statusRef?.[0] ?? 0);
  flushStdout();
  const child = checked(cWaitpid(processId, status, options), processId === -1 ? "wait for a child" : `wait for process ${processId}`);
  if (statusRef) statusRef[0] = status[0];
  return child;
}

export function pipe(descriptors: NumberArray | null): number {
  const { length, store } = defined(descriptors, "$pipe_fds");
  if (length !== 2) fail(`$pipe_fds must have 2 elements, but it has ${length}`);
  return checked(cPipe(store), "make a pipe");
}

export function sleep(seconds: number): number {
  return Number(sleepFor(BigInt(notNegative(seconds, "$seconds")) * SECOND) / SECOND);
}

export function usleep(microseconds: bigint): number {
  notNegative(Number(microseconds), "$usec");
  if (sleepFor(microseconds * 1000n) === 0n) return 0;
  errno.value = C.EINTR;
  return -1;
}

export function getpid(): number {
  return process.pid;
}

export function getppid(): number {
  return process.ppid;
}

export function getpgid(processId: number): number {
  return checked(cGetpgid(processId), `get the group of process ${processId}`);
}

export function setpgid(processId: number, group: number): number {
  return checked(cSetpgid(processId, group), `move process ${processId} to group ${group}`);
}

export function setsid(): number {
  return checked(cSetsid(), "start a session");
}

export function getpriority(which: number, who: number): number {
  // -1 is a priority too, so only errno tells of a failure.
  koffi().errno(0);
  const priority = cGetpriority(which, who);
  return priority === -1 && libcErrno() !== 0 ? systemError(`get the priority of ${who}, of kind ${which}`) : priority;
}

export function setpriority(which: number, who: number, priority: number): number {
  return checked(cSetpriority(which, who, priority), `set the priority of ${who}, of kind ${which}, to ${priority}`);
}
