// Exceptions between JavaScript and SPVM.
import { describeEngineError } from "../engine-errors";
import { crossedErrorIds, Exception, isError, toException } from "../exceptions";
import { currentRuntime } from "../runtime";
import { Str } from "../strings";
import { captureStack, type Frame, framesOf, withUnitNames } from "../trace";
import { ERROR_ID } from "../unit";
import { textFromJs, textToJs } from "./text";

/** An SPVM exception, as JavaScript catches it. */
export class SpvmError extends Error {
  /** The name of the SPVM error class, such as `Error::System`. */
  declare errorClass: string;
}

SpvmError.prototype.name = "SpvmError";

function stackLine({ method, file, line, column }: Frame): string {
  return `    at ${method} (${file}:${line}:${column})`;
}

/** A stack with each frame of generated code replaced by what `replace` makes of its SPVM frames. */
function rewriteStack(stack: string, replace: (frames: Frame[]) => string[]): string[] {
  return withUnitNames(stack).split("\n").flatMap((line) => (/^\s+at .*(?:spvm-js:unit\/|\.spvm:)/.test(line) ? replace(framesOf(line)) : [line]));
}

/**
 * What to throw for whatever came out of SPVM code. The stack has the SPVM frames, then those that called `entry`.
 * What a callback or a native method threw comes out as it went in.
 */
export function toJsError(thrown: unknown, entry: (...args: never[]) => unknown): unknown {
  const exception = toException(thrown);
  const { cause } = exception;
  if (isError(cause) && withUnitNames(String(cause.stack)).includes("spvm-js:unit/")) {
    Reflect.set(cause, "stack", rewriteStack(String(cause.stack), (frames) => frames.map(stackLine)).join("\n"));
  }
  if (cause !== undefined) return cause;
  const error = new SpvmError(textToJs(exception.message.toText()));
  error.errorClass = currentRuntime().basicTypes[exception.errorId]?.name ?? "Error";
  crossedErrorIds.set(error, exception.errorId);
  const outside = { stack: "" };
  Error.captureStackTrace?.(outside, entry);
  error.stack = [`${error.name}: ${error.message}`, ...exception.frames.map(stackLine), ...rewriteStack(outside.stack, () => []).slice(1)].join("\n");
  return error;
}

/** The exception for what a callback or a native method threw. An error may name its SPVM class in `errorClass`. */
export function fromJsError(thrown: unknown): Exception {
  const isOverflow = isError(thrown) && thrown.name === "RangeError" && describeEngineError(thrown)?.includes("recursion");
  if (thrown instanceof Exception || isOverflow) return toException(thrown);
  const { errorClass } = Object(thrown) as { errorClass?: unknown };
  const errorId = (typeof errorClass === "string" ? currentRuntime().findBasicType(errorClass)?.id : undefined) ?? ERROR_ID;
  return new Exception(new Str(textFromJs(isError(thrown) ? String(thrown.message) : String(thrown))), errorId, captureStack(), thrown);
}
