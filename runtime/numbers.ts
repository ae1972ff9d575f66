// Arithmetic and conversions that JavaScript has no operator for.
// V8 keeps a long in a machine register as long as it only passes through BigInt64Array slots and `BigInt.asIntN`.
import { fail } from "./exceptions";

export const INT_MIN = -(2 ** 31);
export const LONG_MIN = -(2n ** 63n);

/** One long seen whole and as its halves, low first. Reading a half is far cheaper than `Number(bigint)`. */
export const scratch = new BigInt64Array(1);
export const halves = new Int32Array(scratch.buffer);

/** Multiplying by these is faster than shifting by a variable. */
export const POWERS_OF_TWO = BigInt64Array.from({ length: 64 }, (_, power) => 1n << BigInt(power));

/**
 * Where a method leaves the fields of a multi-numeric result, for its caller to copy at once.
 * V8 passes a value straight from a store to a load in a plain array, but not in a typed one.
 */
export const intResults = Array.from({ length: 255 }, () => 0);
export const longResults = new BigInt64Array(255);
export const floatResults = Array.from({ length: 255 }, () => 0.5);

/** The long variables of methods that can run inside themselves. The system maps its pages only when they are used. */
export const longStack = new BigInt64Array(2 ** 20);
export const longFrames = { top: 0 };

/** Takes `size` slots of `longStack`, and returns the index of the first. The method gives them back by resetting `top`. */
export function enterLongFrame(size: number): number {
  const frame = longFrames.top;
  if (frame + size > 2 ** 20) fail("too deep recursion: the call stack is full");
  longFrames.top = frame + size;
  return frame;
}

/** As on x86-64, NaN and values out of range give the minimum. */
export function doubleToInt(value: number): number {
  return value > -2147483649 && value < 2147483648 ? value | 0 : INT_MIN;
}

export function doubleToLong(value: number): bigint {
  const inRange = Math.abs(value) < 2 ** 63;
  const whole = inRange ? Math.trunc(value) : -(2 ** 63);
  halves[0] = whole;
  halves[1] = Math.floor(whole / 2 ** 32);
  return scratch[0];
}

export function longToDouble(value: bigint): number {
  scratch[0] = value;
  return halves[1] * 2 ** 32 + (halves[0] >>> 0);
}

/** Rounds once. Going through a double would round twice, so the bits that it would lose are first folded into one. */
export function longToFloat(value: bigint): number {
  const magnitude = value < 0n ? -value : value;
  const folded = magnitude >= 2n ** 53n && magnitude & 0xfffn ? (magnitude & ~0xfffn) | 0x1000n : magnitude;
  return Math.fround(value < 0n ? -Number(folded) : Number(folded));
}

/** Shifts the long in `scratch` right by `count` modulo 64. `fill` is -1 to shift in ones, or 0. */
export function shiftScratchRight(count: number, fill: number): void {
  const far = (count & 32) !== 0;
  const low = far ? halves[1] : halves[0];
  const high = far ? fill : halves[1];
  // Two steps, because JavaScript takes a shift by 32 as a shift by 0.
  halves[0] = (low >>> count) | ((high << 1) << ~count);
  halves[1] = (high >>> count) | ((fill << 1) << ~count);
}
