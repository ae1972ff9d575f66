// A buffer's string stays text, which V8 joins without copying, until it is long or gets single bytes or drafts.
// Then it moves to a typed array.
import { bytesToText, fail, Str } from "#runtime";
import { type DraftedBuffer, passRoomOn } from "../support/buffer-drafts";

export { pushDraft as _push_draft, startDrafts as _start } from "../support/buffer-drafts";

interface StringBuffer extends DraftedBuffer {
  $char_run: number;
}

/** After this many single bytes in a row, storing bytes pays for the move. */
const CHARS_BEFORE_BYTES = 24;

/** The pieces of longer text live long enough to burden the collector. */
const MOST_JOINED_BYTES = 2 ** 19;

function defined(string: Str | null, methodName: string): Str {
  return string ?? fail(`StringBuffer#${methodName} needs a string, but got undef`);
}

/** Part of a string, without turning the rest of it into text. */
function textBetween(string: Str, start: number, end: number): string {
  return string.text === null ? bytesToText(string.room ?? string.bytes, start, end) : string.text.slice(start, end);
}

function pushedPart(string: Str, offset: number, length: number): string {
  const end = length < 0 ? string.length : offset + length;
  if (offset < 0 || offset > end || end > string.length) {
    fail(`the range with offset ${offset} and length ${length} is not within a string of length ${string.length}`);
  }
  return textBetween(string, offset, end);
}

/** The compiler may pass bare text. */
export function push(buffer: StringBuffer, string: Str | string | null, offset: number, length: number): void {
  const whole = offset !== 0 || length >= 0 ? null : typeof string === "string" ? string : string?.text;
  if (buffer.$string.length > MOST_JOINED_BYTES && buffer.$string.room === null && buffer.$string.flags === 0) buffer.$string.makeRoom(0);
  buffer.$string.append(whole ?? pushedPart(typeof string === "string" ? new Str(string) : defined(string, "push"), offset, length));
  buffer.$char_run = 0;
}

/** Small, so that V8 inlines it even several times in one loop. */
export function push_char(buffer: StringBuffer, char: number): void {
  const string = buffer.$string;
  const { room, length } = string;
  if (room === null || length >= room.length || string.flags !== 0 || string.text !== null) return pushCharSlowly(buffer, char);
  room[length] = char;
  string.length = length + 1;
}

function pushCharSlowly(buffer: StringBuffer, char: number): void {
  const string = buffer.$string;
  if (string.room !== null || ++buffer.$char_run > CHARS_BEFORE_BYTES) string.appendByte(char);
  else string.append(String.fromCharCode(char & 255));
}

export function set(buffer: StringBuffer, string: Str | null): void {
  buffer.$string.setText(defined(string, "set").toText());
}

export function set_length({ $string: string }: StringBuffer, length: number): void {
  const isText = string.room === null && string.text !== null;
  if (isText && length >= 0 && length <= string.length) string.setText(textBetween(string, 0, length));
  else string.resize(length);
}

export function to_string(buffer: StringBuffer): Str {
  const text = buffer.$string.toText();
  if (buffer.$string.room === buffer.viewed) passRoomOn(buffer);
  return new Str(text);
}

export function substr({ $string: string }: StringBuffer, offset: number, length: number, replacement: Str | null): Str {
  if (offset < 0 || offset > string.length) fail(`the offset ${offset} is not within a StringBuffer of length ${string.length}`);
  const end = length < 0 ? string.length : Math.min(offset + length, string.length);
  const part = new Str(textBetween(string, offset, end));
  if (replacement !== null) {
    const text = string.toText();
    string.setText(text.slice(0, offset) + replacement.toText() + text.slice(end));
  }
  return part;
}

export function index({ $string: string }: StringBuffer, substring: Str | null, begin: number, end: number): number {
  const wanted = defined(substring, "index").toText();
  const last = end < 0 ? string.length : end;
  if (begin < 0 || begin > last || last > string.length) {
    fail(`cannot search from ${begin} to ${last} in a StringBuffer of length ${string.length}`);
  }
  return string.toText().slice(0, last + 1).indexOf(wanted, begin);
}
