// Argument checks of the core library. A `name` is the parameter as a program spells it, such as "$string".
import { fail, type Str } from "#runtime";

const MOST_QUOTED_BYTES = 60;

export function defined<T>(value: T | null, name: string): T {
  return value ?? fail(`${name} must not be undef`);
}

/** The byte text of a string argument. */
export function textOf(string: Str | null, name: string): string {
  if (string === null) return fail(`${name} must not be undef`);
  return string.text ?? string.toText();
}

export function notNegative(value: number, name: string): number {
  return value >= 0 ? value : fail(`${name} must not be negative, but it is ${value}`);
}

/** Checks that `length` items from `offset` lie within the `size` items of the argument `name`. */
export function checkRange(offset: number, length: number, size: number, name: string): void {
  if (offset < 0 || length < 0 || offset + length > size) {
    fail(`offset ${offset} with length ${length} is out of range for ${name}, whose length is ${size}`);
  }
}

/** Like `checkRange`, but a negative length means all the rest. Returns the length. */
export function rangeLength(offset: number, length: number, size: number, name: string): number {
  const count = length < 0 ? Math.max(size - offset, 0) : length;
  checkRange(offset, count, size, name);
  return count;
}

/** Byte text as a message shows it: quoted, with control characters escaped, and cut if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.slice(0, MOST_QUOTED_BYTES)) + (text.length > MOST_QUOTED_BYTES ? "..." : "");
}
