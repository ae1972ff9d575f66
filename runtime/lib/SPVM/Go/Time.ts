import { fail, type Instance, type Ref, Str } from "#runtime";
import { now } from "../../../scheduler/timers";
import { quoted, textOf } from "../../support/checks";

interface Time extends Instance {
  $sec: bigint;
  $nsec: number;
  $is_monotonic: number;
  $monotonic_nsec: bigint;
}

/** The first and last second that have a year of four digits. */
const FIRST_SECOND = -62_167_219_200n;
const LAST_SECOND = 253_402_300_799n;

/** Milliseconds from the monotonic clock to the wall clock. */
let offset = performance.timeOrigin;

/** Date counts whole milliseconds, so the wall clock follows the finer one for as long as the two agree. */
function currentOffset(): number {
  const before = now();
  const wall = Date.now();
  if (before + offset > wall + 1) offset = wall + 1 - before;
  else if (now() + offset < wall) offset = wall - before;
  return offset;
}

export function monotonic_clock(): bigint {
  return BigInt(Math.round(now() * 1e6));
}

export function wall_clock_offset(): bigint {
  return BigInt(Math.round(currentOffset() * 1e3)) * 1000n;
}

export function seconds_left({ $sec, $nsec, $is_monotonic, $monotonic_nsec }: Time): number {
  if ($is_monotonic) return Number($monotonic_nsec) / 1e9 - now() / 1000;
  return Number($sec) + $nsec / 1e9 - (now() + currentOffset()) / 1000;
}

export function parse(string: Str | null, nsecRef: Ref): bigint {
  const text = textOf(string, "$rfc3339_string");
  const [, whole, fraction = ""] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?Z$/.exec(text) ?? [];
  if (whole === undefined) fail(`expected a time in UTC such as "2025-01-16T13:00:00.5Z", but found ${quoted(text)}`);
  const date = new Date(`${whole}Z`);
  // Date takes the 30th of February for a day in March.
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(whole)) fail(`there is no such date or time as ${quoted(text)}`);
  nsecRef[0] = Number(fraction.slice(0, 9).padEnd(9, "0"));
  return BigInt(date.getTime() / 1000);
}

export function format(sec: bigint, nsec: number): Str {
  if (sec < FIRST_SECOND || sec > LAST_SECOND) fail(`cannot format the time ${sec}: RFC 3339 has only the years 0 to 9999`);
  const fraction = `.${String(nsec).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return new Str(`${new Date(Number(sec) * 1000).toISOString().slice(0, -".000Z".length)}${fraction}Z`);
}
