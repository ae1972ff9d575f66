// File descriptors. They go through node:fs until something loads libc, and through libc from then on.
// A function whose name starts with `try` returns the negated errno when it fails.
import fs from "node:fs";
import { endOnBrokenPipe, flushStdout, processState } from "#runtime";
import { nodePath, shownPath } from "./buffers";
import { errnoOf, systemError, viaNode } from "./errors";
import { cString, isLibcLoaded, libc, libcErrno, whenLibcLoads } from "./libc";
import { C, platform } from "./platform";

const cOpen = libc("int open(const void *, int, int)");
const cRead = libc("int read(int, void *, size_t)");
const cWrite = libc("int write(int, const void *, size_t)");
const cClose = libc("int close(int)");
const lseek = libc<number | bigint>("int64_t lseek(int, int64_t, int)");
export const fcntl = libc("int fcntl(int, int, long)");

/** What node:fs cannot tell the kernel about a descriptor that it opened: it has no lseek, and always sets close-on-exec. */
interface NodeFile {
  /** NaN after appending, when it is the end of the file. */
  position: number;
  /** The program has moved `position`, so the kernel's own is out of date. */
  hasMoved: boolean;
  appends: boolean;
  isInherited: boolean;
}

const nodeFiles = new Map<number, NodeFile>();

whenLibcLoads(() => {
  for (const [descriptor, { position, hasMoved, isInherited }] of nodeFiles) {
    if (hasMoved) lseek(descriptor, position, C.SEEK_SET);
    if (isInherited) fcntl(descriptor, C.F_SETFD, 0);
  }
  nodeFiles.clear();
});

/** Where the platform has no table, Node's own close-on-exec is all there is. */
export const CLOSE_ON_EXEC = C.O_CLOEXEC ?? 0;

export function openDescriptor(path: string, flags: number, mode: number): number {
  const action = `open ${shownPath(path)}`;
  if (isLibcLoaded()) {
    const descriptor = cOpen(cString(path, "the path"), flags, mode);
    return descriptor < 0 ? systemError(action) : descriptor;
  }
  const descriptor = viaNode(action, () => fs.openSync(nodePath(path), flags, mode & 0o7777));
  nodeFiles.set(descriptor, { position: 0, hasMoved: false, appends: (flags & C.O_APPEND) !== 0, isInherited: (flags & CLOSE_ON_EXEC) === 0 });
  return descriptor;
}

// Whatever can wait for another process, or wake one, writes pending output first, so that output keeps the program's order.

export function tryRead(descriptor: number, bytes: Int8Array | Buffer, length: number): number {
  flushStdout();
  if (isLibcLoaded()) {
    const count = cRead(descriptor, bytes, length);
    return count < 0 ? -libcErrno() : count;
  }
  if (descriptor < 0) return -C.EBADF;
  const file = nodeFiles.get(descriptor);
  try {
    const count = length === 0 ? 0 : fs.readSync(descriptor, bytes, 0, length, file?.hasMoved ? file.position : null);
    if (file) file.position += count;
    return count;
  } catch (error) {
    return -errnoOf(error);
  }
}

export function tryWrite(descriptor: number, bytes: Int8Array | Buffer, length: number): number {
  flushStdout();
  if (isLibcLoaded()) {
    const count = cWrite(descriptor, bytes, length);
    return count < 0 ? -libcErrno() : count;
  }
  if (descriptor < 0) return -C.EBADF;
  const file = nodeFiles.get(descriptor);
  try {
    const count = fs.writeSync(descriptor, bytes, 0, length, file?.hasMoved && !file.appends ? file.position : null);
    if (file?.appends) Object.assign(file, { position: NaN, hasMoved: false });
    else if (file) file.position += count;
    return count;
  } catch (error) {
    const number = errnoOf(error);
    if (number === C.EPIPE && processState.isOwned) endOnBrokenPipe();
    return -number;
  }
}

/** The new position, or undefined if only the kernel can tell. */
function seekNodeFile(descriptor: number, file: NodeFile, offset: bigint, whence: number): bigint | undefined {
  let base = whence === C.SEEK_SET ? 0 : file.position;
  if (!file.hasMoved || whence === C.SEEK_END) {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) return undefined;
    if (whence === C.SEEK_END || Number.isNaN(base)) base = stats.size;
  }
  const position = BigInt(base) + offset;
  if (position < 0n) return BigInt(-C.EINVAL);
  if (position > 2 ** 40) return undefined;
  file.position = Number(position);
  file.hasMoved = true;
  return position;
}

export function trySeek(descriptor: number, offset: bigint, whence: number): bigint {
  flushStdout();
  const file = whence >= C.SEEK_SET && whence <= C.SEEK_END ? nodeFiles.get(descriptor) : undefined;
  const position = file && seekNodeFile(descriptor, file, offset, whence);
  if (position !== undefined) return position;
  const result = BigInt(lseek(descriptor, offset, whence));
  return result === -1n ? BigInt(-libcErrno()) : result;
}

export function seekDescriptor(descriptor: number, offset: bigint, whence: number): bigint {
  const position = trySeek(descriptor, offset, whence);
  return position < 0n ? systemError(`seek by ${offset} from origin ${whence} in descriptor ${descriptor}`, -Number(position)) : position;
}

/** Calls node:fs with a descriptor. `verb` completes "cannot ... descriptor 3". */
export function withDescriptor<T>(verb: string, descriptor: number, call: () => T): T {
  const action = `${verb} descriptor ${descriptor}`;
  return descriptor < 0 ? systemError(action, C.EBADF) : viaNode(action, call);
}

export function closeDescriptor(descriptor: number): void {
  flushStdout();
  nodeFiles.delete(descriptor);
  if (!isLibcLoaded()) withDescriptor("close", descriptor, () => fs.closeSync(descriptor));
  else if (cClose(descriptor) < 0) systemError(`close descriptor ${descriptor}`);
}

export function setCloseOnExec(descriptor: number): void {
  const file = nodeFiles.get(descriptor);
  if (file) file.isInherited = false;
  else if (platform) fcntl(descriptor, C.F_SETFD, C.FD_CLOEXEC);
}

export function setAppending(descriptor: number): void {
  if (platform && !nodeFiles.get(descriptor)?.appends) fcntl(descriptor, C.F_SETFL, fcntl(descriptor, C.F_GETFL, 0) | C.O_APPEND);
}

/** Whether a child should get a descriptor that Node would keep from it. */
export function hasInheritedNodeFiles(): boolean {
  return [...nodeFiles.values()].some(({ isInherited }) => isInherited);
}
