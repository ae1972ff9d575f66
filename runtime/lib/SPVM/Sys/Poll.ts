import { fail, flushStdout, type NumberArray } from "#runtime";
import { checked } from "../../os/errors";
import { libc } from "../../os/libc";

const cPoll = libc("int poll(void *, unsigned long, int)");

export function _poll(entries: NumberArray, count: number, timeout: number): number {
  const length = entries.length / 2;
  if (count < 0 || count > length) fail(`$nfds must be from 0 to the ${length} entries of $fds, but it is ${count}`);
  flushStdout();
  return checked(cPoll(entries.store, count, timeout), "poll");
}
