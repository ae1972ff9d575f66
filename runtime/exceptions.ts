// Throwing and catching. An exception is a plain object, and gets a trace only when someone can see it.
import { encodeUtf8 } from "./byte-text";
import { describeEngineError, undefInvocantMessage } from "./engine-errors";
import { writeStderr } from "./output";
import { currentRuntime } from "./runtime";
import { Str } from "./strings";
import { captureStack, formatFrames, type Frame, framesOf } from "./trace";
import { ERROR_ID } from "./unit";

/** What belongs to the running goroutine. A scheduler swaps it. */
export const state = {
  /** `$@`. */
  error: null as Str | null,
  /** How many evals would catch a `die` now. */
  evalDepth: 0,
  /** The exception that an eval caught last, in programs that can ask for its trace. */
  lastCaught: null as Exception | null,
};

let tracesKept = false;

/** From now on, exceptions that an eval will catch get a trace too. */
export function keepTraces(): void {
  tracesKept = true;
}

export class Exception {
  readonly message: Str;
  /** The basic type ID of the error class. */
  readonly errorId: number;
  /** V8's text of the stack, or "" when none was taken. */
  readonly stack: string;
  /** The JavaScript error that a native method threw. */
  readonly cause: unknown;

  constructor(message: Str, errorId: number, stack: string, cause?: unknown) {
    this.message = message;
    this.errorId = errorId;
    this.stack = stack;
    this.cause = cause;
  }

  get frames(): Frame[] {
    return framesOf(this.stack);
  }

  /** The message, then one line for each frame, as byte text. */
  report(): string {
    return `${this.message.toText()}\n${formatFrames(this.frames)}`;
  }
}

export function dieMessage(message: Str | null): Str {
  return message ?? new Str("Error");
}

/** The exception for a `die` statement to throw. */
export function exception(message: Str | null, errorId: number): Exception {
  const stack = state.evalDepth === 0 || tracesKept ? captureStack() : "";
  return new Exception(dieMessage(message), errorId, stack);
}

/** Throws an SPVM exception. `message` is byte text, and `errorClass` names a loaded class. */
export function fail(message: string, errorClass?: string): never {
  throw exception(new Str(message), errorClass === undefined ? ERROR_ID : currentRuntime().basicType(errorClass).id);
}

/** Turns whatever JavaScript threw into an SPVM exception. */
export function toException(thrown: unknown): Exception {
  if (thrown instanceof Exception) return thrown;
  if (!isError(thrown)) return new Exception(Str.fromUnicode(String(thrown)), ERROR_ID, "", thrown);
  const stack = String(thrown.stack);
  const fault = describeEngineError(thrown);
  if (fault !== undefined) return new Exception(new Str(fault), ERROR_ID, stack);
  return new Exception(Str.fromUnicode(thrown.message), crossedErrorIds.get(thrown) ?? ERROR_ID, stack, thrown);
}

/** The classes of exceptions that went out to JavaScript as errors, in case they come back. */
export const crossedErrorIds = new WeakMap<Error, number>();

// Not `instanceof`: test runners run code in contexts that have their own Error.
export function isError(value: unknown): value is Error {
  return Object.prototype.toString.call(value) === "[object Error]";
}

export function enterEval(): void {
  state.error = null;
  state.evalDepth++;
}

/** Ends an eval with what was thrown: sets `$@`, and returns the value for `eval_error_id`. */
export function caught(thrown: unknown): number {
  const error = toException(thrown);
  state.error = error.message;
  if (tracesKept) state.lastCaught = error;
  return error.errorId;
}

/** Reports an exception that has nowhere to go, such as one from DESTROY. */
export function warnOfException(thrown: unknown, place: string): void {
  writeStderr(`[Exception in ${encodeUtf8(place)}] ${toException(thrown).report()}`);
}

export function divisionByZero(): never {
  return fail("division by zero");
}

export function undefInvocant(methodName: string): never {
  return fail(undefInvocantMessage(methodName));
}
