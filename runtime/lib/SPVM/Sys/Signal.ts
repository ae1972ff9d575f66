import { flushStdout } from "#runtime";
import { checked, viaNode } from "../../os/errors";
import { libc } from "../../os/libc";
import { platform } from "../../os/platform";
import { notNegative } from "../../support/checks";

export { forwardingHandler as _forwarding_handler, forwardSignalsTo as SET_SIG_GO_WRITE_FD, setSignalHandler as _set_handler } from "../../os/signals";

const cKill = libc("int kill(int, int)");
const cAlarm = libc("unsigned int alarm(unsigned int)");
const cUalarm = libc("int ualarm(unsigned int, unsigned int)");

// A signal may end this process, so pending output is written first.

export function kill(processId: number, signal: number): number {
  flushStdout();
  const action = `send signal ${signal} to process ${processId}`;
  if (platform) return checked(cKill(processId, signal), action);
  viaNode(action, () => process.kill(processId, signal));
  return 0;
}

export function raise(signal: number): number {
  return kill(process.pid, signal);
}

export function alarm(seconds: number): number {
  flushStdout();
  return cAlarm(notNegative(seconds, "$seconds"));
}

export function ualarm(microseconds: number, interval: number): number {
  flushStdout();
  return checked(cUalarm(notNegative(microseconds, "$usecs"), notNegative(interval, "$interval")), `set an alarm for ${microseconds} microseconds`);
}
