import { fail } from "#runtime";
import { sleepFor } from "../../os/sleep";

export function nanosleep(nanoseconds: bigint): bigint {
  return nanoseconds < 0n ? fail(`cannot sleep for ${nanoseconds} nanoseconds: the time must not be negative`) : sleepFor(nanoseconds);
}
