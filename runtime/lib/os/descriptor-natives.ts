// The native methods of Sys::IO that work on descriptors.
import fs from "node:fs";
import { fail, flushStdout, type Instance, type SpvmObject, type Str } from "#runtime";
import { defined } from "../support/checks";
import { bytesToFill, bytesToSend, textWithoutNul } from "./buffers";
import { CLOSE_ON_EXEC, closeDescriptor, fcntl as fcntlWithNumber, openDescriptor, tryRead, tryWrite, withDescriptor } from "./descriptors";
import { checked, systemError } from "./errors";
import { libc } from "./libc";
import { C } from "./platform";
import { Struct } from "./structs";

export { seekDescriptor as lseek } from "./descriptors";

const fcntlWithStruct = libc("int fcntl(int, int, void *)");
const cFlock = libc("int flock(int, int)");
const cDup = libc("int dup(int)");
const cDup2 = libc("int dup2(int, int)");

export function open(path: Str | null, flags: number, mode: number): number {
  return openDescriptor(textWithoutNul(path, "$path"), flags, mode);
}

export function _open_close_on_exec(path: Str | null, flags: number, mode: number): number {
  return open(path, flags | CLOSE_ON_EXEC, mode);
}

export function read(descriptor: number, buffer: Str | null, length: number, offset: number): number {
  const count = tryRead(descriptor, bytesToFill(buffer, offset, length, "the buffer"), length);
  return count < 0 ? systemError(`read from descriptor ${descriptor}`, -count) : count;
}

export function write(descriptor: number, buffer: Str | null, lengthOrRest: number, offset: number): number {
  const length = lengthOrRest < 0 ? Math.max(defined(buffer, "the buffer").length - offset, 0) : lengthOrRest;
  const count = tryWrite(descriptor, bytesToSend(buffer, offset, length, "the buffer"), length);
  return count < 0 ? systemError(`write to descriptor ${descriptor}`, -count) : count;
}

export function close(descriptor: number): number {
  closeDescriptor(descriptor);
  return 0;
}

export function fsync(descriptor: number): number {
  flushStdout();
  withDescriptor("sync", descriptor, () => fs.fsyncSync(descriptor));
  return 0;
}

export function ftruncate(descriptor: number, length: bigint): number {
  const verb = `set the length ${length} for`;
  if (length < 0n || length > Number.MAX_SAFE_INTEGER) systemError(`${verb} descriptor ${descriptor}`, length < 0n ? C.EINVAL : C.EFBIG);
  withDescriptor(verb, descriptor, () => fs.ftruncateSync(descriptor, Number(length)));
  return 0;
}

const LOCK_COMMANDS = new Set([C.F_GETLK, C.F_SETLK, C.F_SETLKW, C.F_OFD_GETLK, C.F_OFD_SETLK, C.F_OFD_SETLKW]);

/** Any other command might take a number for an address. */
const NUMBER_COMMANDS = new Set([
  C.F_DUPFD, C.F_DUPFD_CLOEXEC, C.F_GETFD, C.F_SETFD, C.F_GETFL, C.F_SETFL, C.F_GETOWN, C.F_SETOWN, C.F_GETSIG, C.F_SETSIG, C.F_GETLEASE,
  C.F_SETLEASE, C.F_NOTIFY, C.F_GETPIPE_SZ, C.F_SETPIPE_SZ, C.F_GET_SEALS, C.F_ADD_SEALS,
]);

export function fcntl(descriptor: number, command: number, argument: SpvmObject | null): number {
  const given = argument?.type.name ?? "undef";
  const wanted = LOCK_COMMANDS.has(command) ? ["Sys::IO::Flock"] : NUMBER_COMMANDS.has(command) ? ["Int", "undef"] : ["undef"];
  if (!wanted.includes(given)) fail(`the argument of the fcntl command ${command} must be ${wanted.join(" or ")}, but it is ${given}`);
  let result: number;
  if (given === "Sys::IO::Flock") {
    flushStdout();
    const lock = new Struct("flock").copyFrom(argument as Instance);
    result = fcntlWithStruct(descriptor, command, lock.view);
    lock.copyTo(argument as Instance);
  } else result = fcntlWithNumber(descriptor, command, (argument as Instance | null)?.$value ?? 0);
  return result === -1 ? systemError(`apply the fcntl command ${command} to descriptor ${descriptor}`) : result;
}

export function flock(descriptor: number, operation: number): number {
  flushStdout();
  return checked(cFlock(descriptor, operation), `apply the flock operation ${operation} to descriptor ${descriptor}`);
}

export function dup(descriptor: number): number {
  return checked(cDup(descriptor), `duplicate descriptor ${descriptor}`);
}

export function dup2(descriptor: number, target: number): void {
  flushStdout();
  checked(cDup2(descriptor, target), `duplicate descriptor ${descriptor} as ${target}`);
}
