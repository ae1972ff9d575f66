// Calls into the OpenSSL inside Node. Node's own crypto reads the same error queue, so every call leaves it empty.
import { fail, type Str } from "#runtime";
import { errorText } from "../../os/errors";
import { type CFunction, cString, libc, type Pointer, readCString } from "../../os/libc";
import { checkRange, defined, textOf } from "../checks";

export type Address = Pointer | null;

/** A C long, as koffi returns it. */
export type CLong = number | bigint;

export const ERROR_CLASS = "Net::SSLeay::Error";

const SYSTEM_ERROR_FLAG = 2 ** 31;
const LIBRARY_SHIFT = 23;
const ERR_LIB_PEM = 9;
const PEM_R_NO_START_LINE = 108;

export const clearErrors = libc<void>("void ERR_clear_error()");
const nextError = libc("unsigned long ERR_get_error()");
const reasonText = libc<Address>("void *ERR_reason_error_string(unsigned long)");

/** What the latest call put in the error queue, oldest first. */
const errors: number[] = [];

export function takeErrors(): void {
  errors.length = 0;
  for (let code = nextError(); code !== 0; code = nextError()) errors.push(code);
}

export function hasErrors(): boolean {
  return errors.length > 0;
}

export function hasError(library: number, reason: number): boolean {
  return errors.includes((library << LIBRARY_SHIFT) | reason);
}

export function foundNoPemBlock(): boolean {
  return hasError(ERR_LIB_PEM, PEM_R_NO_START_LINE);
}

/** A function of OpenSSL, by its C prototype. */
export function openssl<Result = number>(prototype: string): CFunction<Result> {
  const call = libc<Result>(prototype);
  return (...args) => {
    try {
      return call(...args);
    } finally {
      takeErrors();
    }
  };
}

function describeError(code: number): string {
  return readCString(reasonText(code)) ?? `error 0x${code.toString(16)}`;
}

/** Why the latest call failed. Reasons such as "PEM lib" only point at an earlier one. */
export function failureReason(): string {
  const system = errors.find((code) => code >= SYSTEM_ERROR_FLAG);
  if (system !== undefined) return errorText(system - SYSTEM_ERROR_FLAG);
  const reasons = new Set(errors.map(describeError).filter((reason) => !reason.endsWith(" lib")));
  if (reasons.has("unable to get passphrase") || reasons.has("bad password read")) return "it is encrypted, and no password was given";
  if (reasons.has("bad decrypt") || reasons.has("mac verify failure")) return "the password is wrong";
  return reasons.size > 0 ? [...reasons].join("; ") : "OpenSSL refused";
}

/** Throws for the latest call. `action` completes "cannot ...". */
export function refused(action: string, errorClass = ERROR_CLASS): never {
  return fail(`cannot ${action}: ${failureReason()}`, errorClass);
}

/** The result of a call that returns a positive number when it works. */
export function succeeded(result: CLong, action: string): number {
  return result > 0 ? Number(result) : refused(action);
}

export function toLong(result: CLong): bigint {
  return BigInt.asIntN(64, BigInt(result));
}

/** Calls `call` with a string argument as a C string. `action` completes "cannot ...", and the string follows it in the message. */
export function succeededWith(string: Str | null, name: string, action: string, call: (text: Buffer) => CLong): number {
  const text = textOf(string, name);
  return succeeded(call(cString(text, name)), `${action} ${JSON.stringify(text)}`);
}

export function optionalCString(string: Str | null, name: string): Buffer | null {
  return string && cString(string.toText(), name);
}

/** The first `length` bytes of a string argument as byte text, or all of it for a negative length. */
export function prefixOf(string: Str | null, length: number, name: string): string {
  const text = textOf(string, name);
  if (length < 0) return text;
  checkRange(0, length, text.length, name);
  return text.slice(0, length);
}

/** An array argument whose only element is an output. */
export function outputArray<T extends { length: number }>(array: T | null, name: string): T {
  const checked = defined(array, name);
  return checked.length === 1 ? checked : fail(`${name} must have one element to put the result in, but it has ${checked.length}`);
}

export function noSuchItem(what: string, index: number, count: number): never {
  return fail(`there is no ${what} at index ${index}: there are ${count}`, ERROR_CLASS);
}

const cryptoFree = libc<void>("void CRYPTO_free(void *, void *, int)");

export function freeMemory(address: Address): void {
  cryptoFree(address, null, 0);
}

/** The byte text of a C string that OpenSSL allocated for its caller. */
export function takeCString(address: Address, action: string): string {
  const text = readCString(address) ?? refused(action);
  freeMemory(address);
  return text;
}
