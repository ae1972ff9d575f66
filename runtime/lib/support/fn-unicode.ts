// Fn's methods that read strings as UTF-8.
import { fail, INT_ARRAY, type NumberArray, numberArrayOf, type ObjectArray, objectArrayOf, type Ref, Str, STRING_ARRAY } from "#runtime";
import { checkRange, defined, notNegative, quoted, textOf } from "./checks";
import { decodeCodePoint, encodeCodePoint, encodedLength } from "./utf8";

function invalidUtf8(text: string, offset: number): never {
  const bytes = Array.from(text.slice(offset, offset + 4), (char) => char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0"));
  return fail(`invalid UTF-8 at byte ${offset}: ${bytes.join(" ")}`, "Error::Unicode::InvalidUTF8");
}

function codePointAt(text: string, offset: number): number {
  const code = decodeCodePoint(text, offset);
  return code >= 0 ? code : invalidUtf8(text, offset);
}

function codePoints(text: string): number[] {
  const codes: number[] = [];
  for (let offset = 0; offset < text.length; ) {
    const code = codePointAt(text, offset);
    codes.push(code);
    offset += encodedLength(code);
  }
  return codes;
}

export function chr(code: number): Str | null {
  const text = encodeCodePoint(code);
  return text === null ? null : new Str(text);
}

function characterAt(string: Str | null, offset: number): number {
  const text = textOf(string, "$string");
  if (offset < 0 || offset >= text.length) fail(`there is no character at offset ${offset} of a string of length ${text.length}`);
  return codePointAt(text, offset);
}

export function ord(string: Str | null): number {
  return characterAt(string, 0);
}

export function look_code_point(string: Str | null, offset: Ref | null): number {
  return characterAt(string, defined(offset, "$offset_ref")[0]);
}

export function get_code_point(string: Str | null, offset: Ref | null): number {
  const code = look_code_point(string, offset);
  (offset as Ref)[0] += encodedLength(code);
  return code;
}

export function to_code_points(string: Str | null): NumberArray {
  return numberArrayOf(INT_ARRAY, codePoints(textOf(string, "$string")));
}

export function to_utf8_chars(string: Str | null): ObjectArray<Str> {
  return objectArrayOf(STRING_ARRAY, codePoints(textOf(string, "$string")).map(chr));
}

export function is_utf8(string: Str | null): number {
  const text = textOf(string, "$string");
  for (let offset = 0; offset < text.length; ) {
    const code = decodeCodePoint(text, offset);
    if (code < 0) return 0;
    offset += encodedLength(code);
  }
  return 1;
}

export function utf8_length(string: Str | null): number {
  const text = textOf(string, "$string");
  let count = 0;
  for (let offset = 0; offset < text.length; count++) offset += encodedLength(codePointAt(text, offset));
  return count;
}

export function utf8_substr(string: Str | null, first: number, length: number): Str {
  const text = textOf(string, "$string");
  const last = notNegative(first, "$utf8_offset") + length;
  let start = text.length;
  let end = text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; count++) {
    if (count === first) start = offset;
    if (count === last && length >= 0) end = offset;
    offset += encodedLength(codePointAt(text, offset));
  }
  if (length >= 0) checkRange(first, length, count, "the characters of $string");
  return new Str(text.slice(start, end));
}

/** The first and last code point of `a` or `a-z`. */
function characterRange(range: Str | null, name: string): [number, number] {
  const text = textOf(range, name);
  const codes = codePoints(text);
  if (codes.length === 1) return [codes[0], codes[0]];
  if (codes.length === 3 && codes[1] === 0x2d && codes[0] <= codes[2]) return [codes[0], codes[2]];
  return fail(`${name} must be one character or a rising range such as a-z, but it is ${quoted(text)}`);
}

export function tr(string: Str | null, pattern: Str | null, replace: Str | null): Str {
  const text = textOf(string, "$string");
  const [low, high] = characterRange(pattern, "$pattern");
  const shift = characterRange(replace, "$replace")[0] - low;
  let result = "";
  let copied = 0;
  for (let offset = 0; offset < text.length; ) {
    const code = codePointAt(text, offset);
    const next = offset + encodedLength(code);
    if (code >= low && code <= high) {
      const changed = encodeCodePoint(code + shift) ?? fail(`the code point ${code} would become ${code + shift}, which is no character`);
      result += text.slice(copied, offset) + changed;
      copied = next;
    }
    offset = next;
  }
  return new Str(result + text.slice(copied));
}
