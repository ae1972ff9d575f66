// Exceptions on their way out to JavaScript.
import { crossedErrorIds, toException } from "../exceptions";
import { currentRuntime } from "../runtime";

/** An SPVM exception, as JavaScript catches it. */
export class SpvmError extends Error {
  /** The name of the SPVM error class, such as `Error::System`. */
  declare errorClass: string;
}

SpvmError.prototype.name = "SpvmError";

/** The error to throw for whatever came out of SPVM code. Its stack has the SPVM frames, then those of the caller. */
export function toJsError(thrown: unknown, entry: (...args: never[]) => unknown): Error {
  const exception = toException(thrown);
  const error = new SpvmError(exception.message.toUnicode(), exception.cause === undefined ? undefined : { cause: exception.cause });
  error.errorClass = currentRuntime().basicTypes[exception.errorId]?.name ?? "Error";
  crossedErrorIds.set(error, exception.errorId);
  const outside: { stack?: string } = {};
  Error.captureStackTrace(outside, entry);
  const frames = exception.frames.map(({ method, file, line, column }) => `    at ${method} (${file}:${line}:${column})`);
  error.stack = [`${error.name}: ${error.message}`, ...frames, ...String(outside.stack).split("\n").slice(1)].join("\n");
  return error;
}
