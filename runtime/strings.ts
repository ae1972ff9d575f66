// A string is a mutable byte sequence with identity. It holds byte text until someone writes to it, and bytes afterwards.
import { bytesToText, decodeUtf8, encodeUtf8, textToBytes, writeText } from "./byte-text";
import { fail } from "./exceptions";
import { allocate, copyNumbers, grownRoom } from "./storage";
import { FIXED_LENGTH, initPrototype, LENT, READ_ONLY, type SpvmObject, STRING, type Type } from "./types";

const NO_BYTES = new Int8Array(0);

/** The longest string that V8 can hold as text. */
export const MOST_STRING_BYTES = 2 ** 29 - 24;

/** From this length, indexing a string first gives it bytes, which are quicker to read than text. */
const INDEXED_AS_BYTES = 48;

export class Str implements SpvmObject {
  declare readonly type: Type;
  declare refCount: number;
  /** The contents, or null while only `bytes` or `room` has them. Never null in a read-only string. */
  text: string | null;
  /** The contents, or just their start (often none of it) while `text` or `room` has them all. */
  bytes: Int8Array;
  length: number;
  flags: number;
  /** The contents, then spare room. Null until the string is resized. */
  declare room: Int8Array | null;
  /** What `set_capacity` asked for. */
  declare reserved: number;

  /** `text` must be byte text. */
  constructor(text: string, flags = 0) {
    this.text = text;
    this.bytes = NO_BYTES;
    this.length = text.length;
    this.flags = flags;
    if (STRING.counted) this.refCount = 0;
  }

  /** A string that owns `bytes` from now on. */
  static ofBytes(bytes: Int8Array): Str {
    const string = new Str("");
    string.text = null;
    string.bytes = bytes;
    string.length = bytes.length;
    return string;
  }

  static fromUnicode(unicode: string): Str {
    return new Str(encodeUtf8(unicode));
  }

  toUnicode(): string {
    return decodeUtf8(this.toText());
  }

  toText(): string {
    return this.text ?? this.makeText();
  }

  private makeText(): string {
    const text = bytesToText(this.room ?? this.bytes, 0, this.length);
    return this.flags & LENT ? text : (this.text = text);
  }

  /** The contents as bytes, which the caller must not change. */
  readBytes(): Int8Array {
    if (this.bytes.length !== this.length) this.bytes = this.room?.subarray(0, this.length) ?? textToBytes(this.text as string);
    return this.bytes;
  }

  /** The contents as bytes to change. They stay valid until the string is next read as text or resized. */
  writeBytes(): Int8Array {
    if (this.flags & READ_ONLY) fail("cannot change a read-only string");
    const bytes = this.readBytes();
    this.text = null;
    return bytes;
  }

  get capacity(): number {
    return Math.max(this.length + 1, this.reserved);
  }

  resize(length: number): void {
    checkResize(this, length);
    const old = this.length;
    if (length + 1 < this.capacity) this.reserved = this.capacity;
    const room = this.makeRoom(length);
    if (length > old) room.fill(0, old, length);
    if (this.bytes.length > length) this.bytes = NO_BYTES;
    this.length = length;
    this.text = null;
  }

  reserve(capacity: number): void {
    checkReserve(this, capacity);
    this.reserved = capacity;
  }

  /** Replaces the contents in place. `text` must be byte text. */
  setText(text: string): void {
    if (this.flags !== 0) checkChange(this, text.length);
    if (text.length < this.length) this.reserved = this.capacity;
    if (this.room !== null) this.room = null;
    this.text = text;
    this.bytes = NO_BYTES;
    this.length = text.length;
  }

  /** Adds byte text at the end, in amortised constant time for each byte. */
  append(text: string): void {
    const length = this.length + text.length;
    if (this.flags !== 0) checkChange(this, length);
    if (this.room === null && this.text !== null) this.text += text;
    else {
      writeText(this.makeRoom(length), this.length, text);
      this.text = null;
    }
    this.length = length;
  }

  appendByte(byte: number): void {
    const { length, room } = this;
    if (this.flags !== 0) checkChange(this, length + 1);
    (room !== null && length < room.length ? room : this.makeRoom(length + 1))[length] = byte;
    this.text = null;
    this.length = length + 1;
  }

  /** Storage that holds the contents, with room for `length` bytes. */
  makeRoom(length: number): Int8Array {
    if (this.flags & READ_ONLY) fail("cannot resize a read-only string");
    const room = this.room ?? this.readBytes();
    if (length <= room.length) return (this.room = room);
    checkStringLength(length);
    const grown = allocate<Int8Array>(Int8Array, grownRoom(room.length, length));
    copyNumbers(grown, 0, room, 0, this.length);
    this.bytes = NO_BYTES;
    return (this.room = grown);
  }
}

initPrototype(Str.prototype, STRING);
Object.assign(Str.prototype, { room: null, reserved: 0, m$to_string: (self: Str): Str => stringItself(self) });

// V8 takes a field for constant until it first changes, and then throws away all code that relied on that.
Object.assign(new Str(""), { text: null, bytes: new Int8Array(0), length: 1, flags: READ_ONLY });

/** `to_string` of a string. Like any method, it hands a count to its caller. */
function stringItself(self: Str): Str {
  if (self.refCount >= 0) self.refCount++;
  return self;
}

interface Resizable extends SpvmObject {
  length: number;
  flags: number;
}

export function checkResize(sequence: Resizable, length: number): void {
  if (sequence.flags & FIXED_LENGTH) fail(`cannot resize a fixed-length ${sequence.type.name}`);
  if (length < 0) fail(`cannot set the length to ${length}: it must not be negative`);
}

function checkChange(string: Str, length: number): void {
  if (string.flags & READ_ONLY) fail("cannot change a read-only string");
  if (length !== string.length) checkResize(string, length);
}

export function checkReserve(sequence: Resizable, capacity: number): void {
  checkResize(sequence, 0);
  if (capacity <= sequence.length) fail(`cannot set the capacity to ${capacity}: it must exceed the length, ${sequence.length}`);
}

export function checkStringLength(length: number): void {
  if (length < 0) fail(`cannot make a string of length ${length}`);
  if (length > MOST_STRING_BYTES) fail(`cannot make a string of ${length} bytes: the limit is ${MOST_STRING_BYTES}`);
}

/** The index counted from the start, for an index that may count from the end. Throws when it is out of range. */
export function checkedIndex(sequence: Resizable, index: number): number {
  const position = index < 0 ? index + sequence.length : index;
  if (position >>> 0 < sequence.length) return position;
  return fail(`index ${index} is out of range for this ${sequence.type.name} of length ${sequence.length}`);
}

export function newStringOfLength(length: number): Str {
  checkStringLength(length);
  return Str.ofBytes(allocate<Int8Array>(Int8Array, length));
}

/** Called before a loop that indexes a string, so that V8 never sees the loop miss `bytes`. */
export function prepareIndexing(string: Str | null): void {
  if (string !== null && string.length >= INDEXED_AS_BYTES && string.bytes.length === 0) string.readBytes();
}

/** The same before a loop around such a loop, where even a short string is read often enough. */
export function prepareRepeatedIndexing(string: Str | null): void {
  if (string !== null && string.bytes.length === 0) string.readBytes();
}

/** Reads a byte that `bytes` does not have. */
export function charAt(string: Str, index: number): number {
  const text = string.text;
  if (text !== null && index >>> 0 < text.length && text.length < INDEXED_AS_BYTES) return (text.charCodeAt(index) << 24) >> 24;
  return charAtSlowly(string, index);
}

function charAtSlowly(string: Str, index: number): number {
  const position = checkedIndex(string, index);
  if (index < 0 && string.text !== null) return (string.text.charCodeAt(position) << 24) >> 24;
  return string.readBytes()[position];
}

/** Writes a byte when the string has text to drop, or the index is negative or out of range. */
export function setChar(string: Str, index: number, value: number): void {
  const position = checkedIndex(string, index);
  string.writeBytes()[position] = value;
}

/** The text of an operand of `.`. */
export function concatText(string: Str | null): string {
  if (string === null) return fail("cannot concatenate a string that is undef");
  return string.text ?? string.toText();
}

export function textOrNull(string: Str | null): string | null {
  return string === null ? null : (string.text ?? string.toText());
}

/** The usual case of `Fn->substr`. It gives undefined for any other. */
export function textPart(text: string | null | undefined, offset: number, length: number): string | undefined {
  if (typeof text !== "string" || offset >>> 0 > text.length) return undefined;
  return text.substring(offset, length >>> 0 > text.length - offset ? text.length : offset + length);
}

/** The length of that part of `size` bytes, or -1 for any other case. */
export function partLength(size: number, offset: number, length: number): number {
  if (offset < 0 || offset > size) return -1;
  return length < 0 || length > size - offset ? size - offset : length;
}

/** Orders by unsigned bytes, undef first. */
export function compareText(left: string | null, right: string | null): number {
  if (left === right) return 0;
  if (left === null) return -1;
  return right === null || left > right ? 1 : -1;
}

export function copyString(string: Str | null): Str | null {
  if (string === null) return null;
  if (string.text !== null) return new Str(string.text);
  const bytes = allocate<Int8Array>(Int8Array, string.length);
  copyNumbers(bytes, 0, string.room ?? string.bytes, 0, string.length);
  return Str.ofBytes(bytes);
}

export function makeReadOnly(string: Str | null): void {
  if (string === null) return;
  string.text = string.toText();
  string.flags |= READ_ONLY;
}

export function toMutable(string: Str | null): Str | null {
  if (string !== null && string.flags & READ_ONLY) fail("cannot cast a read-only string to mutable string; copy it first");
  return string;
}
