import { utimesSync } from "node:fs";
import { currentRuntime, fail, flushStdout, type Instance, type ObjectArray, type Ref, type Str } from "#runtime";
import { shownPath, textWithoutNul } from "../../os/buffers";
import { checked, systemError } from "../../os/errors";
import { cString, libc, type Pointer } from "../../os/libc";
import { withPath } from "../../os/path-natives";
import { C, platform } from "../../os/platform";
import { SECOND, sleepFor } from "../../os/sleep";
import { Struct } from "../../os/structs";
import { defined } from "../../support/checks";

const cTzset = libc("void tzset()");
const cLocaltime = libc<Pointer | null>("void *localtime_r(const void *, void *)");
const cGmtime = libc<Pointer | null>("void *gmtime_r(const void *, void *)");
const cGettimeofday = libc("int gettimeofday(void *, void *)");
const cClockGettime = libc("int clock_gettime(int, void *)");
const cClockGetres = libc("int clock_getres(int, void *)");
const cSetitimer = libc("int setitimer(int, const void *, void *)");
const cGetitimer = libc("int getitimer(int, void *)");
const cTimes = libc<number | bigint>("long times(void *)");
const cClockNanosleep = libc("int clock_nanosleep(int, int, const void *, void *)");
const cUtimes = libc("int utimes(const void *, const void *)");

const DAY_MS = 86_400_000;

export function time(): bigint {
  return BigInt(Math.floor(Date.now() / 1000));
}

export function tzset(): void {
  if (platform) cTzset();
}

/** `offset` is the zone's, in minutes west. */
function tmOfDate(date: Date, offset: number, isSummer: boolean): Instance {
  const shown = new Date(date.getTime() - offset * 60_000);
  return Object.assign(currentRuntime().instantiate("Sys::Time::Tm"), {
    $tm_sec: shown.getUTCSeconds(), $tm_min: shown.getUTCMinutes(), $tm_hour: shown.getUTCHours(), $tm_mday: shown.getUTCDate(),
    $tm_mon: shown.getUTCMonth(), $tm_year: shown.getUTCFullYear() - 1900, $tm_wday: shown.getUTCDay(),
    $tm_yday: Math.round((shown.getTime() - new Date(shown).setUTCMonth(0, 1)) / DAY_MS), $tm_isdst: Number(isSummer),
  });
}

function tmFromLibc(convert: typeof cGmtime, seconds: bigint): Instance {
  const tm = new Struct("tm");
  if (convert(BigInt64Array.of(seconds), tm.view) === null) systemError(`convert the time ${seconds} to a date`);
  return tm.copyTo(currentRuntime().instantiate("Sys::Time::Tm"));
}

/** Undefined near the ends of Date's range, and beyond them. */
function dateOf(seconds: bigint): Date | undefined {
  return Math.abs(Number(seconds)) < 8e12 ? new Date(Number(seconds) * 1000) : undefined;
}

export function gmtime(timeRef: Ref<bigint> | null): Instance {
  const seconds = defined(timeRef, "$time_ref")[0];
  const date = dateOf(seconds);
  return date ? tmOfDate(date, 0, false) : tmFromLibc(cGmtime, seconds);
}

/** C is preferred, since Date knows neither the rules that `TZ` can spell out nor whether it is summer time. */
export function localtime(timeRef: Ref<bigint> | null): Instance {
  const seconds = defined(timeRef, "$time_ref")[0];
  const date = platform ? undefined : dateOf(seconds);
  if (!date) {
    cTzset();
    return tmFromLibc(cLocaltime, seconds);
  }
  const winterOffset = Math.max(...[0, 6].map((month) => new Date(date.getFullYear(), month).getTimezoneOffset()));
  return tmOfDate(date, date.getTimezoneOffset(), date.getTimezoneOffset() < winterOffset);
}

let clockSkew = 0;

/** Microseconds since the epoch. Date has only milliseconds, so it just corrects the steady clock when the system's is set. */
function wallClock(): number {
  const before = Date.now();
  const steady = performance.timeOrigin + performance.now();
  if (steady + clockSkew < before - 1 || steady + clockSkew > Date.now() + 2) clockSkew = before - steady;
  return Math.floor((steady + clockSkew) * 1000);
}

export function gettimeofday(timeval: Instance | null, zone: Instance | null): number {
  if (timeval) {
    const now = wallClock();
    timeval.$tv_sec = BigInt(Math.floor(now / 1e6));
    timeval.$tv_usec = BigInt(now % 1e6);
  }
  if (zone) {
    const struct = new Struct("timezone");
    checked(cGettimeofday(new Struct("timeval").view, struct.view), "get the time zone");
    struct.copyTo(zone);
  }
  return 0;
}

export function clock(): bigint {
  const { user, system } = process.cpuUsage();
  return BigInt(user + system);
}

function setTimespec(timespec: Instance, nanoseconds: bigint): number {
  timespec.$tv_sec = nanoseconds / SECOND;
  timespec.$tv_nsec = nanoseconds % SECOND;
  return 0;
}

function readClock(read: typeof cClockGettime, id: number, timespec: Instance): number {
  const struct = new Struct("timespec");
  checked(read(id, struct.view), `read clock ${id}`);
  struct.copyTo(timespec);
  return 0;
}

export function clock_gettime(id: number, timespec: Instance | null): number {
  const target = defined(timespec, "$tp");
  if (id === C.CLOCK_MONOTONIC) return setTimespec(target, process.hrtime.bigint());
  return id === C.CLOCK_REALTIME ? setTimespec(target, BigInt(wallClock()) * 1000n) : readClock(cClockGettime, id, target);
}

export function clock_getres(id: number, timespec: Instance | null): number {
  return readClock(cClockGetres, id, defined(timespec, "$res"));
}

/** Each field of a `struct itimerval`, with the Timeval of `timer` that has it and its property there. */
function timerFields(timer: Instance): [string, Instance, `$${string}`][] {
  return ["it_interval", "it_value"].flatMap((part) =>
    ["tv_sec", "tv_usec"].map((unit): [string, Instance, `$${string}`] => [`${part}.${unit}`, timer[`$${part}`] as Instance, `$${unit}`]));
}

function fillTimer(timer: Instance, struct: Struct): number {
  for (const [field, timeval, property] of timerFields(timer)) timeval[property] = struct.get(field);
  return 0;
}

export function setitimer(which: number, setting: Instance | null, old: Instance | null): number {
  const wanted = new Struct("itimerval");
  const last = new Struct("itimerval");
  for (const [field, timeval, property] of timerFields(defined(setting, "$new_value"))) wanted.set(field, timeval[property] as bigint);
  flushStdout();
  checked(cSetitimer(which, wanted.view, last.view), `set timer ${which}`);
  return old ? fillTimer(old, last) : 0;
}

export function getitimer(which: number, setting: Instance | null): number {
  const struct = new Struct("itimerval");
  checked(cGetitimer(which, struct.view), `read timer ${which}`);
  return fillTimer(defined(setting, "$curr_value"), struct);
}

export function times(buffer: Instance | null): bigint {
  const struct = new Struct("tms");
  const ticks = BigInt(cTimes(struct.view));
  struct.copyTo(defined(buffer, "$buffer"));
  return ticks;
}

export function clock_nanosleep(id: number, flags: number, request: Instance | null, remaining: Instance | null): number {
  const left = new Struct("timespec");
  flushStdout();
  const error = cClockNanosleep(id, flags, new Struct("timespec").copyFrom(defined(request, "$request")).view, left.view);
  if (remaining) left.copyTo(remaining);
  return error === 0 || error === C.EINTR ? error : systemError(`sleep by clock ${id}`, error);
}

export function nanosleep(request: Instance | null, remaining: Instance | null): number {
  const { $tv_sec: seconds, $tv_nsec: fraction } = defined(request, "$rqtp") as Instance & Record<`$${string}`, bigint>;
  const action = `sleep for ${seconds} seconds and ${fraction} nanoseconds`;
  if (seconds < 0n || fraction < 0n || fraction >= SECOND) systemError(action, C.EINVAL);
  const left = sleepFor(seconds * SECOND + fraction);
  if (remaining) setTimespec(remaining, left);
  return left === 0n ? 0 : systemError(action, C.EINTR);
}

/** Node cannot ask for the kernel's own "now", which any writer of the file may, nor be exact to the microsecond. */
function setTimesExactly(path: Str | null, timevals: BigInt64Array | null): number {
  const text = textWithoutNul(path, "$filename");
  return checked(cUtimes(cString(text, "$filename"), timevals), `set the times of ${shownPath(text)}`);
}

function setTimes(path: Str | null, accessed: Date, modified: Date): number {
  withPath("set the times of", path, (file) => utimesSync(file, accessed, modified));
  return 0;
}

export function utime(path: Str | null, wanted: Instance | null): number {
  if (wanted === null) return platform ? setTimesExactly(path, null) : setTimes(path, new Date(), new Date());
  const [accessed, modified] = [wanted.$actime, wanted.$modtime] as bigint[];
  const dates = [dateOf(accessed), dateOf(modified)];
  return dates[0] && dates[1] ? setTimes(path, dates[0], dates[1]) : setTimesExactly(path, BigInt64Array.of(accessed, 0n, modified, 0n));
}

export function utimes(path: Str | null, wanted: ObjectArray<Instance> | null): number {
  if (wanted === null) return utime(path, null);
  if (wanted.length !== 2) fail(`$times must have 2 elements, but it has ${wanted.length}`);
  const timevals = wanted.elements().map((timeval) => defined(timeval, "an element of $times"));
  return setTimesExactly(path, BigInt64Array.from(timevals.flatMap(({ $tv_sec, $tv_usec }) => [$tv_sec, $tv_usec] as bigint[])));
}
