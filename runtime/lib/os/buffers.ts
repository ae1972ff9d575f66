// A program's strings as buffers and paths for the system. Every range is checked here, before it reaches Node or C.
import { bytesToText, fail, type Str, writeText } from "#runtime";
import { checkRange, defined, quoted, textOf } from "../support/checks";

const SCRATCH_BYTES = 65536;
let scratch: Int8Array | undefined;

/** Bytes that start with `text`. They are valid until the next call. */
export function textToSend(text: string): Int8Array | Buffer {
  if (text.length > SCRATCH_BYTES) return Buffer.from(text, "latin1");
  writeText((scratch ??= new Int8Array(SCRATCH_BYTES)), 0, text);
  return scratch;
}

/** Bytes that start with a range of `string`, for the system to read. They are valid until the next call. */
export function bytesToSend(string: Str | null, offset: number, length: number, name: string): Int8Array | Buffer {
  const source = defined(string, name);
  checkRange(offset, length, source.length, name);
  const { text } = source;
  if (text !== null && source.bytes.length !== source.length && length <= SCRATCH_BYTES) return textToSend(text.slice(offset, offset + length));
  const bytes = source.room ?? source.readBytes();
  return offset === 0 ? bytes : bytes.subarray(offset);
}

/** The bytes of `string` from `offset`, for the system to write `length` of. */
export function bytesToFill(string: Str | null, offset: number, length: number, name: string): Int8Array {
  const target = defined(string, name);
  checkRange(offset, length, target.length, name);
  const bytes = target.writeBytes();
  return offset === 0 ? bytes : bytes.subarray(offset);
}

/** The byte text of an argument that C would cut short at a NUL. */
export function textWithoutNul(string: Str | null, name: string): string {
  const text = textOf(string, name);
  return text.includes("\0") ? fail(`${name} must not hold a NUL byte, but it is ${quoted(text)}`) : text;
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\u00ff]/.test(text);
}

/** A file's name is bytes, in any encoding. */
export function nodePath(text: string): string | Buffer {
  return isAscii(text) ? text : Buffer.from(text, "latin1");
}

/** A path as a message shows it: whole, since its end tells most. */
export function shownPath(text: string): string {
  return JSON.stringify(text);
}

/** The byte text before the first NUL. */
export function textBeforeNul(bytes: Int8Array | Uint8Array): string {
  const end = bytes.indexOf(0);
  return bytesToText(bytes, 0, end < 0 ? bytes.length : end);
}
