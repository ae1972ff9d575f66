// The table of the platform that the process runs on. Where there is none, only what Node itself offers works.
import { constants as fileConstants } from "node:fs";
import { fail } from "#runtime";
import { linuxArm64, linuxX64, type StructName } from "./linux";

/** A number's kind, or the length of a run of bytes. A pointer is an "i64". */
export type FieldKind = "i16" | "u16" | "i32" | "i64" | number;

export interface Layout {
  size: number;
  fields: Record<string, [offset: number, kind: FieldKind]>;
}

export interface Platform {
  constants: Record<string, number>;
  /** What `strerror` says, by number. */
  errorTexts: string[];
  layouts: Record<string, Layout>;
  /** Machine code, in hex, of a signal handler that writes its argument to the descriptor whose number is 64 KiB after the code's start. */
  signalForwarder: string;
  /** The same, of a function `(start, length, advice, fork, start2, length2)` that advises on both ranges, then forks unless it got EINVAL. */
  forkWithAllPages: string;
}

function findPlatform(): Platform | undefined {
  if (process.platform !== "linux") return undefined;
  if (process.arch === "x64") return linuxX64;
  return process.arch === "arm64" ? linuxArm64() : undefined;
}

export const platform = findPlatform();

export function notSupported(message: string): never {
  return fail(message, "Error::NotSupported");
}

/** `feature` names what needs the table, for the message. */
export function requirePlatform(feature: string): Platform {
  return platform ?? notSupported(`${feature} is not supported on ${process.platform} ${process.arch}: it needs Linux on x64 or arm64`);
}

/** What Node knows, and what every C library agrees on. */
function portableConstants(): Record<string, number> {
  const { errno, signals } = (require("node:os") as typeof import("node:os")).constants;
  return {
    ...errno, ...signals, ...fileConstants, EOF: -1, SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2, STDIN_FILENO: 0, STDOUT_FILENO: 1, STDERR_FILENO: 2,
    EXIT_SUCCESS: 0, EXIT_FAILURE: 1, BUFSIZ: 8192, _IOFBF: 0, _IOLBF: 1, _IONBF: 2, S_ISUID: 0o4000, S_ISGID: 0o2000, S_ISVTX: 0o1000,
  };
}

/** C's constants by name. One that the platform lacks is undefined: use `constant` unless libc is known to be there. */
export const C: Readonly<Record<string, number>> = platform?.constants ?? portableConstants();

export function constant(name: string): number {
  return Object.hasOwn(C, name) ? C[name] : notSupported(`${name} is not defined on ${process.platform} ${process.arch}`);
}

export function layoutOf(name: StructName): Layout {
  return requirePlatform(`struct ${name}`).layouts[name];
}

/** The native method that returns the constant of its own name. */
export function constantMethod(name: string): () => number {
  const value = C[name];
  return value === undefined ? () => constant(name) : () => value;
}
