// The native methods of Sys::IO that list directories. A stream holds the entries that were there when it was opened or rewound.
import fs from "node:fs";
import { currentRuntime, fail, type Instance, setField, Str } from "#runtime";
import { defined } from "../support/checks";
import { shownPath } from "./buffers";
import { systemError } from "./errors";
import { resolvedPath, withPath } from "./path-natives";
import { C } from "./platform";

/** A name, and the `d_type` of <dirent.h>. */
type Entry = [name: string, type: number];

interface DirStream extends Instance {
  pointer: { path: string; entries: Entry[]; next: number };
}

const DIRECTORY = 4;
const TYPES = [["isFile", 8], ["isDirectory", DIRECTORY], ["isSymbolicLink", 10], ["isFIFO", 1], ["isSocket", 12], ["isCharacterDevice", 2],
  ["isBlockDevice", 6]] as const;

function entriesOf(path: Str | null): Entry[] {
  const listed = withPath("open the directory", path, (file) => fs.readdirSync(file, { encoding: "latin1", withFileTypes: true }));
  return [[".", DIRECTORY], ["..", DIRECTORY], ...listed.map((entry): Entry => [entry.name, TYPES.find(([test]) => entry[test]())?.[1] ?? 0])];
}

function listingOf(object: DirStream | null): DirStream["pointer"] {
  const { $closed, pointer } = defined(object, "the directory stream");
  return $closed ? systemError(`use the closed stream of the directory ${shownPath(pointer.path)}`, C.EBADF) : pointer;
}

export function opendir(path: Str | null): DirStream {
  const entries = entriesOf(path);
  const object = currentRuntime().instantiate<DirStream>("Sys::IO::DirStream");
  object.pointer = { path: resolvedPath(path), entries, next: 0 };
  return object;
}

export function closedir(object: DirStream | null): number {
  listingOf(object).entries = [];
  (object as DirStream).$closed = 1;
  return 0;
}

export function readdir(object: DirStream | null): Instance | null {
  const listing = listingOf(object);
  if (listing.next >= listing.entries.length) return null;
  const [name, type] = listing.entries[listing.next++];
  const entry = currentRuntime().instantiate("Sys::IO::Dirent");
  setField(entry, "d_name", new Str(name));
  setField(entry, "path", new Str(`${listing.path}/${name}`));
  entry.$d_type = type;
  entry.$d_off = BigInt(listing.next);
  return entry;
}

export function rewinddir(object: DirStream | null): void {
  const listing = listingOf(object);
  listing.entries = entriesOf(new Str(listing.path));
  listing.next = 0;
}

export function telldir(object: DirStream | null): bigint {
  return BigInt(listingOf(object).next);
}

export function seekdir(object: DirStream | null, offset: bigint): void {
  listingOf(object).next = offset < 0n ? fail(`$offset must not be negative, but it is ${offset}`) : Number(offset);
}
