// errno as a program sees it, and Error::System.
import { fail } from "#runtime";
import { libcErrno } from "./libc";
import { C, platform } from "./platform";

/** What `Errno->errno` returns. It is kept here because Node's own calls change C's. */
export const errno = { value: 0 };

export function errorText(number: number): string {
  if (platform) return platform.errorTexts[number] ?? `Unknown error ${number}`;
  const known = [...(require("node:util") as typeof import("node:util")).getSystemErrorMap().values()];
  return known.find(([name]) => C[name] === number)?.[1] ?? `Unknown error ${number}`;
}

/** Sets errno and throws Error::System. `action` is byte text that completes "cannot ...", such as `open "a.txt"`. */
export function systemError(action: string, number: number = libcErrno()): never {
  errno.value = number;
  return fail(`cannot ${action}: ${errorText(number)}`, "Error::System");
}

/** The result of a libc call that returns -1 when it fails. */
export function checked(result: number, action: string): number {
  return result === -1 ? systemError(action) : result;
}

/** The errno of an error from a `node:` module. Anything else is thrown again. */
export function errnoOf(error: unknown): number {
  const { code, errno: negated } = error as NodeJS.ErrnoException;
  if (typeof negated !== "number") throw error;
  return C[code as string] ?? Math.abs(negated);
}

/** Calls into a `node:` module, and turns its failure into Error::System. */
export function viaNode<T>(action: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    return systemError(action, errnoOf(error));
  }
}
