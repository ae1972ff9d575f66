import { fail, flushStdout, type Instance, type NumberArray } from "#runtime";
import { checked } from "../../os/errors";
import { libc } from "../../os/libc";
import { constant } from "../../os/platform";
import { Struct } from "../../os/structs";

type DescriptorSet = { $bits: NumberArray } | null;

const cSelect = libc("int select(int, void *, void *, void *, void *)");

export function select(count: number, read: DescriptorSet, write: DescriptorSet, except: DescriptorSet, timeout: Instance | null): number {
  const most = constant("FD_SETSIZE");
  if (count < 0 || count > most) fail(`$nfds must be from 0 to ${most}, but it is ${count}`);
  flushStdout();
  const time = timeout && new Struct("timeval").copyFrom(timeout);
  const ready = checked(cSelect(count, ...[read, write, except].map((set) => set && set.$bits.store), time && time.view), "select");
  if (timeout) time?.copyTo(timeout);
  return ready;
}
