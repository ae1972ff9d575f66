// Fn's methods that read the call stack. The innermost frame is always that of the native method itself.
import { currentFrames, fail, formatFrames, type Frame, state, Str } from "#runtime";
import { notNegative } from "./checks";

export function get_call_depth(): number {
  return currentFrames().length - 2;
}

function methodAt(level: number): string {
  const frames = currentFrames(notNegative(level, "$level") + 2);
  return (frames[level + 1] ?? fail(`level ${level} is too deep: the call stack has ${frames.length - 1} levels`)).method;
}

export function get_current_method_abs_name(level: number): Str {
  return new Str(methodAt(level));
}

export function get_current_basic_type_name(level: number): Str {
  return new Str(methodAt(level).split("#")[0]);
}

export function get_current_method_name(level: number): Str {
  return new Str(methodAt(level).split("#")[1]);
}

/** A frame is kept if the call that it is making runs at `startDepth` or deeper. */
function withTrace(message: Str | null, frames: Frame[], startDepth: number): Str {
  const kept = frames.slice(0, Math.max(frames.length + 1 - Math.max(startDepth, 1), 0));
  return new Str(`${message?.toText() ?? ""}\n${formatFrames(kept)}`.slice(0, -1));
}

export function longmess(message: Str | null, startDepth: number): Str {
  return withTrace(message, currentFrames().slice(1), startDepth);
}

export function build_exception_message(startDepth: number): Str {
  const { error, lastCaught } = state;
  // A program may have assigned to `$@` since the last exception.
  const frames = lastCaught !== null && lastCaught.message === error ? lastCaught.frames : currentFrames().slice(1);
  return withTrace(error, frames, startDepth);
}
