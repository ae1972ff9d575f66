import fs from "node:fs";
import { currentRuntime, type Instance, type Str } from "#runtime";
import { nodePath, textWithoutNul } from "../../../os/buffers";
import { withDescriptor } from "../../../os/descriptors";
import { errno, errnoOf } from "../../../os/errors";
import { withPath } from "../../../os/path-natives";
import { C } from "../../../os/platform";
import { defined } from "../../../support/checks";

interface Stat extends Instance {
  $st_mode: number;
  $st_uid: number;
  $st_gid: number;
}

const BIG = { bigint: true } as const;
const SECOND = 1_000_000_000n;

function fill(object: Stat | null, stats: fs.BigIntStats): number {
  const target = defined(object, "$stat");
  for (const name of ["dev", "ino", "nlink", "rdev", "size", "blksize", "blocks"] as const) target[`$st_${name}`] = stats[name];
  for (const name of ["mode", "uid", "gid"] as const) target[`$st_${name}`] = Number(stats[name]) | 0;
  for (const kind of ["a", "m", "c"] as const) {
    const time = stats[`${kind}timeNs`];
    const fraction = ((time % SECOND) + SECOND) % SECOND;
    target[`$st_${kind}time`] = (time - fraction) / SECOND;
    target[`$st_${kind}tim_tv_nsec`] = fraction;
  }
  return 0;
}

export function stat(path: Str | null, object: Stat | null): number {
  return fill(object, withPath("examine", path, (file) => fs.statSync(file, BIG)));
}

export function lstat(path: Str | null, object: Stat | null): number {
  return fill(object, withPath("examine", path, (file) => fs.lstatSync(file, BIG)));
}

export function fstat(descriptor: number, object: Stat | null): number {
  return fill(object, withDescriptor("examine", descriptor, () => fs.fstatSync(descriptor, BIG)));
}

export function _find(path: Str | null, followsLinks: number): Stat | null {
  const file = nodePath(textWithoutNul(path, "$file"));
  let stats: fs.BigIntStats;
  try {
    stats = followsLinks ? fs.statSync(file, BIG) : fs.lstatSync(file, BIG);
  } catch (error) {
    errno.value = errnoOf(error);
    return null;
  }
  const object = currentRuntime().instantiate<Stat>("Sys::IO::Stat");
  fill(object, stats);
  return object;
}

/** Where there are no user IDs, every file has the owner 0. */
function userId(isEffective: boolean): number {
  return ((isEffective ? process.geteuid?.() : process.getuid?.()) ?? 0) | 0;
}

function isInGroup(group: number, isEffective: boolean): boolean {
  return group === (isEffective ? process.getegid?.() : process.getgid?.()) || (process.getgroups?.().includes(group) ?? false);
}

/** `bit` is 4 to read, 2 to write or 1 to run. The mode alone decides, as in Perl. */
function permits({ $st_mode: mode, $st_uid: owner, $st_gid: group }: Stat, bit: number, isEffective: boolean): boolean {
  const user = userId(isEffective);
  if (user === 0) return bit !== 1 || (mode & C.S_IFMT) === C.S_IFDIR || (mode & 0o111) !== 0;
  return (mode & (bit << (user === owner ? 6 : isInGroup(group >>> 0, isEffective) ? 3 : 0))) !== 0;
}

const FILE_TYPES: Record<string, number> = { f: C.S_IFREG, d: C.S_IFDIR, l: C.S_IFLNK, p: C.S_IFIFO, S: C.S_IFSOCK, b: C.S_IFBLK, c: C.S_IFCHR };
const MODE_BITS: Record<string, number> = { u: C.S_ISUID, g: C.S_ISGID, k: C.S_ISVTX };
const PERMISSIONS: Record<string, number> = { r: 4, w: 2, x: 1 };

/** The file tests. Of a pair such as r and R, the small letter is for the effective user. */
export function nativeNamed(letter: string): (object: Stat) => number {
  const small = letter.toLowerCase();
  if (letter in FILE_TYPES) return (object) => Number((object.$st_mode & C.S_IFMT) === FILE_TYPES[letter]);
  if (letter in MODE_BITS) return (object) => Number((object.$st_mode & MODE_BITS[letter]) !== 0);
  if (small in PERMISSIONS) return (object) => Number(permits(object, PERMISSIONS[small], letter === small));
  if (small === "o") return (object) => Number(object.$st_uid === userId(letter === small));
  return letter === "z" ? (object) => Number(object.$st_size === 0n) : () => 1;
}
