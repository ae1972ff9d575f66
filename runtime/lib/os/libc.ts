// The C library, called through koffi. Nothing is loaded until the first call.
import { bytesToText, fail, processState } from "#runtime";
import { quoted } from "../support/checks";
import { C, notSupported, requirePlatform } from "./platform";

type Koffi = typeof import("koffi");

/** An address in C's memory. */
export type Pointer = bigint;

/** A pointer argument is a typed array, a DataView, an address or null. */
export type CFunction<Result = number> = (...args: unknown[]) => Result;

let loaded: { koffi: Koffi; library: ReturnType<Koffi["load"]> } | undefined;
const loadHandlers: (() => void)[] = [];

function load(feature: string): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  requirePlatform(feature);
  try {
    const module = require("koffi") as Koffi;
    loaded = { koffi: module, library: module.load(null) };
  } catch (error) {
    return notSupported(`${feature} needs the package koffi, which did not load: ${(error as Error).message.split("\n")[0]}`);
  }
  undoNodeSettings();
  for (const handler of loadHandlers.splice(0)) handler();
  return loaded;
}

/** Node keeps the standard descriptors from children, ignores SIGPIPE and SIGXFSZ, and takes SIGUSR1 for its debugger. */
function undoNodeSettings(): void {
  const fcntl = libc("int fcntl(int, int, long)");
  for (const descriptor of [0, 1, 2]) fcntl(descriptor, C.F_SETFD, 0);
  if (!processState.isOwned) return;
  const signal = libc("void *signal(int, void *)");
  for (const number of [C.SIGPIPE, C.SIGXFSZ, C.SIGUSR1]) signal(number, null);
  processState.hasRealSigpipe = true;
}

export function koffi(): Koffi {
  return load("calling C").koffi;
}

export function isLibcLoaded(): boolean {
  return loaded !== undefined;
}

/** Runs `handler` before the first call into C, or now if that has happened. */
export function whenLibcLoads(handler: () => void): void {
  if (loaded) handler();
  else loadHandlers.push(handler);
}

/**
 * A function of the process, by its C prototype: `libc("int close(int)")`. It is looked up when it is first called.
 * A 64-bit result is a number when it fits in one, and a pointer is a bigint or null.
 */
export function libc<Result = number>(prototype: string): CFunction<Result> {
  let bound: CFunction<Result> | undefined;
  return (...args) => (bound ??= bind(prototype))(...args);
}

function bind<Result>(prototype: string): CFunction<Result> {
  const name = (/\w+(?=\()/.exec(prototype) as RegExpExecArray)[0];
  const { library } = load(name);
  try {
    return library.func(prototype) as CFunction<Result>;
  } catch (error) {
    return notSupported(`cannot call ${name}: ${(error as Error).message}`);
  }
}

/** The errno that the last call into C left. */
export function libcErrno(): number {
  return koffi().errno();
}

/** Byte text as a C string. `name` is the argument that it came from. */
export function cString(text: string, name: string): Buffer {
  if (text.includes("\0")) fail(`${name} must not hold a NUL byte, but it is ${quoted(text)}`);
  return Buffer.from(`${text}\0`, "latin1");
}

const memcpy = libc("void *memcpy(void *, const void *, size_t)");
const strlen = libc("size_t strlen(const void *)");

/** A copy of C's memory. */
export function readMemory(address: Pointer, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  if (length > 0) memcpy(bytes, address, length);
  return bytes;
}

/** The byte text of a C string, or null for a null pointer. */
export function readCString(address: Pointer | null): string | null {
  return address ? bytesToText(readMemory(address, strlen(address))) : null;
}
