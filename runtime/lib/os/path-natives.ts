// The native methods of Sys::IO that work on paths.
import fs from "node:fs";
import { bytesToText, decodeUtf8, encodeUtf8, fail, Str, writeText } from "#runtime";
import { notNegative } from "../support/checks";
import { bytesToFill, nodePath, shownPath, textWithoutNul } from "./buffers";
import { ftruncate } from "./descriptor-natives";
import { CLOSE_ON_EXEC, closeDescriptor, openDescriptor } from "./descriptors";
import { checked, systemError, viaNode } from "./errors";
import { cString, libc } from "./libc";
import { C } from "./platform";

const cFaccessat = libc("int faccessat(int, const void *, int, int)");
const cChdir = libc("int chdir(const void *)");

/** Calls node:fs with a path. `verb` completes `cannot ... "a.txt"`. */
export function withPath<T>(verb: string, path: Str | null, call: (path: string | Buffer) => T): T {
  const text = textWithoutNul(path, "the path");
  return viaNode(`${verb} ${shownPath(text)}`, () => call(nodePath(text)));
}

/** The same, for a call whose result is C's 0. */
function act(verb: string, path: Str | null, call: (path: string | Buffer) => unknown): number {
  withPath(verb, path, call);
  return 0;
}

export function access(path: Str | null, mode: number): number {
  if (mode & ~7) systemError(`check access in the mode ${mode}`, C.EINVAL);
  return act("access", path, (file) => fs.accessSync(file, mode));
}

export function faccessat(directory: number, path: Str | null, mode: number, flags: number): number {
  const text = textWithoutNul(path, "the path");
  return checked(cFaccessat(directory, cString(text, "the path"), mode, flags), `access ${shownPath(text)}`);
}

export function truncate(path: Str | null, length: bigint): number {
  const descriptor = openDescriptor(textWithoutNul(path, "the path"), C.O_WRONLY | CLOSE_ON_EXEC | (C.O_NONBLOCK ?? 0), 0);
  try {
    return ftruncate(descriptor, length);
  } finally {
    closeDescriptor(descriptor);
  }
}

export function mkdir(path: Str | null, mode: number): number {
  return act("make the directory", path, (file) => fs.mkdirSync(file, mode & 0o7777));
}

export function rmdir(path: Str | null): number {
  return act("remove the directory", path, fs.rmdirSync);
}

export function unlink(path: Str | null): number {
  return act("remove", path, fs.unlinkSync);
}

export function rename(from: Str | null, to: Str | null): number {
  const old = textWithoutNul(from, "the old path");
  return act(`rename ${shownPath(old)} to`, to, (file) => fs.renameSync(nodePath(old), file));
}

export function symlink(target: Str | null, path: Str | null): number {
  const text = textWithoutNul(target, "the target");
  return act("make the link", path, (file) => fs.symlinkSync(nodePath(text), file));
}

export function chmod(path: Str | null, mode: number): number {
  return act("change the mode of", path, (file) => fs.chmodSync(file, mode & 0o7777));
}

export function chown(path: Str | null, owner: number, group: number): number {
  return act("change the owner of", path, (file) => fs.chownSync(file, owner >>> 0, group >>> 0));
}

export function umask(mask: number): number {
  return process.umask(mask & 0o777);
}

export function chdir(path: Str | null): number {
  const text = textWithoutNul(path, "the path");
  const action = `change to the directory ${shownPath(text)}`;
  const unicode = decodeUtf8(text);
  if (encodeUtf8(unicode) === text) viaNode(action, () => process.chdir(unicode));
  else {
    // Node takes only UTF-8 here. The second call makes it forget the directory that it remembers.
    checked(cChdir(cString(text, "the path")), action);
    process.chdir(".");
  }
  return 0;
}

export function _link_target(path: Str | null): Str {
  return new Str(withPath("read the link", path, (file) => bytesToText(fs.readlinkSync(file, "buffer"))));
}

export function readlink(path: Str | null, buffer: Str | null, size: number): number {
  const bytes = bytesToFill(buffer, 0, size, "$buf");
  const target = _link_target(path).toText().slice(0, size);
  writeText(bytes, 0, target);
  return target.length;
}

export function resolvedPath(path: Str | null): string {
  return withPath("resolve", path, (file) => bytesToText(fs.realpathSync.native(file, "buffer")));
}

export function realpath(path: Str | null, buffer: Str | null): Str {
  const resolved = resolvedPath(path);
  if (buffer === null) return new Str(resolved);
  writeText(bytesToFill(buffer, 0, resolved.length + 1, "$resolved_path"), 0, `${resolved}\0`);
  return buffer;
}

export function getcwd(buffer: Str | null, size: number): Str {
  if (buffer !== null) fail("$buf must be undef: getcwd returns a new string");
  const directory = resolvedPath(new Str("."));
  if (notNegative(size, "$size") > 0 && directory.length >= size) systemError(`fit the working directory in ${size} bytes`, C.ERANGE);
  return new Str(directory);
}
