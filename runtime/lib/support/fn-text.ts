// Fn's methods that search, cut and change strings byte by byte.
import { bytesToText, fail, type ObjectArray, type SpvmObject, Str, STRING_ARRAY, writeText } from "#runtime";
import { defined, notNegative, rangeLength, textOf } from "./checks";

/** Part of a string. One that is being written to stays bytes, so the cost is that of the part. */
export function sliceText(string: Str, start: number, end: number): string {
  return string.text === null ? bytesToText(string.room ?? string.bytes, start, end) : string.text.slice(start, end);
}

function checkSearchRange(length: number, begin: number, end: number): void {
  if (begin < 0 || begin > length) fail(`$begin is ${begin}, which is outside a string of length ${length}`);
  if (end > length) fail(`$end is ${end}, which is outside a string of length ${length}`);
  if (end >= 0 && end < begin) fail(`$end is ${end}, which is before $begin, ${begin}`);
}

export function index(string: Str | null, substring: Str | null, begin: number, end: number): number {
  const text = textOf(string, "$string");
  const sought = textOf(substring, "$substring");
  checkSearchRange(text.length, begin, end);
  return (end < 0 ? text : text.slice(0, end + 1)).indexOf(sought, begin);
}

export function contains(string: Str | null, substring: Str | null, begin: number, end: number): number {
  return index(string, substring, begin, end) >= 0 ? 1 : 0;
}

export function rindex(string: Str | null, substring: Str | null, end: number, begin: number): number {
  const text = textOf(string, "$string");
  const sought = textOf(substring, "$substring");
  checkSearchRange(text.length, begin, end);
  if (sought === "") return end < 0 ? text.length : end;
  const found = text.slice(begin, end < 0 ? text.length : end + 1).lastIndexOf(sought);
  return found < 0 ? -1 : begin + found;
}

export function equals_string_range(string1: Str | null, offset1: number, string2: Str | null, offset2: number, length: number): number {
  const left = defined(string1, "$string1");
  const right = defined(string2, "$string2");
  const end1 = notNegative(offset1, "$string1_offset") + length;
  const end2 = notNegative(offset2, "$string2_offset") + length;
  if (length <= 0) return 1;
  return end1 <= left.length && end2 <= right.length && sliceText(left, offset1, end1) === sliceText(right, offset2, end2) ? 1 : 0;
}

function stringIn(holder: SpvmObject | null): Str {
  const { type } = defined(holder, "$string_or_ref");
  if (type !== STRING_ARRAY) return fail(`$string_or_ref must be a string or a string[], but it is ${type.name}`);
  const array = holder as ObjectArray<Str>;
  if (array.length !== 1) fail(`the array $string_or_ref must hold one string, but its length is ${array.length}`);
  return defined(array.data[0], "the string in $string_or_ref");
}

function replaceRange(holder: SpvmObject, string: Str, start: number, end: number, replacement: string): void {
  if (holder === string && string.text === null && replacement.length === end - start) {
    writeText(string.writeBytes(), start, replacement);
    return;
  }
  const text = sliceText(string, 0, start) + replacement + sliceText(string, end, string.length);
  if (holder === string) string.setText(text);
  else (holder as ObjectArray).set(0, new Str(text));
}

export function substr(holder: SpvmObject | null, offset: number, length: number, replacement: Str | null): Str {
  const string = holder instanceof Str ? holder : stringIn(holder);
  const size = string.length;
  if (offset < 0 || offset > size) fail(`$offset is ${offset}, which is outside a string of length ${size}`);
  const end = length < 0 || length > size - offset ? size : offset + length;
  const part = new Str(sliceText(string, offset, end));
  if (replacement !== null) replaceRange(holder as SpvmObject, string, offset, end, replacement.toText());
  return part;
}

export function join(separator: Str | null, strings: ObjectArray<Str> | null): Str {
  const { data, length } = defined(strings, "$strings");
  const mark = textOf(separator, "$separator");
  // V8's own join makes one flat string, where `+=` would leave two objects for each part.
  const texts: string[] = [];
  for (let i = 0; i < length; i++) texts.push(data[i]?.toText() ?? "");
  return new Str(texts.join(mark));
}

export function repeat_string(string: Str | null, count: number): Str {
  return new Str(textOf(string, "$string").repeat(notNegative(count, "$count")));
}

function lineEndLength(string: Str): number {
  const tail = sliceText(string, Math.max(string.length - 2, 0), string.length);
  return tail === "\r\n" ? 2 : Number(tail.endsWith("\n"));
}

export function chomp(target: Str | null): number {
  const string = defined(target, "$string");
  const removed = lineEndLength(string);
  shorten(string, string.length - removed);
  return removed;
}

export function chompr(source: Str | null): Str {
  const string = defined(source, "$string");
  return new Str(sliceText(string, 0, string.length - lineEndLength(string)));
}

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

export function trim(string: Str | null): Str {
  const text = textOf(string, "$string");
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return new Str(text.slice(start, end));
}

// JavaScript would also change the case of bytes above 127, taking them for Latin-1 letters.
const HIGH_BYTE = /[\x80-\xff]/;

function lowerCase(text: string): string {
  return HIGH_BYTE.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text.toLowerCase();
}

function upperCase(text: string): string {
  return HIGH_BYTE.test(text) ? text.replace(/[a-z]+/g, (run) => run.toUpperCase()) : text.toUpperCase();
}

export function lc(string: Str | null): Str {
  return new Str(lowerCase(textOf(string, "$string")));
}

export function uc(string: Str | null): Str {
  return new Str(upperCase(textOf(string, "$string")));
}

/** Changes the case of the first byte, if it is one of the 26 letters from `firstLetter`. */
function withFirstFlipped(string: Str | null, firstLetter: number): Str {
  const text = textOf(string, "$string");
  const code = text === "" ? 0 : text.charCodeAt(0);
  return new Str((code - firstLetter) >>> 0 < 26 ? String.fromCharCode(code ^ 32) + text.slice(1) : text);
}

export function lcfirst(string: Str | null): Str {
  return withFirstFlipped(string, 65);
}

export function ucfirst(string: Str | null): Str {
  return withFirstFlipped(string, 97);
}

export function memset_char(target: Str | null, char: number, offset: number, length: number): void {
  const string = defined(target, "$string");
  const count = rangeLength(offset, length, string.length, "$string");
  string.writeBytes().fill(char, offset, offset + count);
}

export { memset_char as init_string };

export function replace_chars(string: Str | null, from: number, to: number): void {
  const bytes = defined(string, "$string").writeBytes();
  const sought = (from << 24) >> 24;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === sought) bytes[i] = to;
}

export function shorten(target: Str | null, length: number): void {
  const string = defined(target, "$string");
  if (notNegative(length, "$length") >= string.length) return;
  if (string.text !== null && string.room === null) string.setText(string.text.slice(0, length));
  else string.resize(length);
}

export function shorten_null_char(string: Str | null): void {
  const end = defined(string, "$string").readBytes().indexOf(0);
  if (end >= 0) shorten(string, end);
}
