import type { Instance, ObjectArray, SpvmObject } from "#runtime";
import type { ChannelObject } from "../../../scheduler/channel";
import { scheduler, waitIn } from "../../../scheduler/scheduler";

interface Case extends Instance {
  $channel: ChannelObject;
  $value: SpvmObject | null;
  $is_write: number;
}

const MUST_PARK = -1;
const NONE = -2;

/** One of the cases that are ready, each as likely as any other, or NONE. */
function pickReady(cases: Case[], count: number): number {
  let picked = NONE;
  for (let index = 0, ready = 0; index < count; index++) {
    const { $channel: { pointer: channel }, $is_write } = cases[index];
    if (($is_write ? channel.canWrite : channel.canRead) && (ready++ === 0 || Math.random() * ready < 1)) picked = index;
  }
  return picked;
}

export function start(array: ObjectArray<Case> | null, isNonBlocking: number): number {
  const cases = (array?.data ?? []) as Case[];
  const count = array?.length ?? 0;
  const picked = pickReady(cases, count);
  if (picked !== NONE) {
    const { $channel: { pointer: channel }, $is_write, $value } = cases[picked];
    if ($is_write) channel.write($value);
    else channel.read();
    return picked;
  }
  if (isNonBlocking) return NONE;
  scheduler.running.reason = "in a select that has no cases";
  for (let index = 0; index < count; index++) {
    const { $channel: { pointer: channel }, $is_write, $value } = cases[index];
    waitIn($is_write ? channel.writers : channel.readers, "in a select", index, $value);
  }
  return MUST_PARK;
}
