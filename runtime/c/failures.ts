// Exceptions on their way through C, which knows only `$@` and an error ID.
import { captureStack, currentFrames, Exception, exception, type Frame, state, Str, toException } from "#runtime";
import { placeInC } from "./bridge";

/** An exception with frames of C among those of SPVM. */
class NativeException extends Exception {
  private readonly inner: Exception;
  private readonly places: Frame[];
  /** The stack at the time when `places` were its innermost frames. */
  private readonly outer: Exception;

  constructor(inner: Exception, errorId: number, places: Frame[]) {
    super(inner.message, errorId, inner.stack, inner.cause);
    this.inner = inner;
    this.places = places;
    this.outer = new Exception(inner.message, errorId, inner.stack === "" || places.length === 0 ? "" : captureStack());
  }

  override get frames(): Frame[] {
    const { frames } = this.inner;
    if (this.outer.stack === "") return frames;
    return frames.toSpliced(Math.max(frames.length - this.outer.frames.length, 0), 0, ...this.places);
  }
}

/** What push_caller_stack was given, outermost first. */
export const pushedPlaces: Frame[] = [];

let last: Exception | null = null;

export function framesWithPushed(): Frame[] {
  return [...pushedPlaces.toReversed(), ...currentFrames()];
}

/** Hands an exception to C: sets `$@`, and returns the error ID. */
export function report(thrown: unknown): number {
  const inner = toException(thrown);
  last = inner.stack === "" ? inner : new NativeException(inner, inner.errorId, [...placeInC(), ...pushedPlaces.toReversed()]);
  state.error = inner.message;
  return inner.errorId;
}

/** For the functions that return 0 or an error ID. */
export function statusOf(action: () => void): number {
  try {
    action();
    return 0;
  } catch (thrown) {
    return report(thrown);
  }
}

/** The exception that is in `$@`, with its trace, if C was handed it. */
export function reported(): Exception | null {
  return last?.message === state.error ? last : null;
}

/** What a native method throws when it returns `errorId`. */
export function exceptionFor(errorId: number, label: string): Exception {
  const known = reported();
  if (known) return known.errorId === errorId ? known : new NativeException(known, errorId, []);
  return exception(state.error ?? new Str(`the native method ${label} failed with the error ID ${errorId}`), errorId);
}
