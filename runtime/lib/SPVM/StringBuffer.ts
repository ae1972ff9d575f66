// A buffer's string is text, which V8 joins without copying. Single bytes, drafts and the pieces of a long text go by way of a chunk.
import { bytesToText, draft, DRAFT_SPILL, fail, shrinkDraft, Str, writeText } from "#runtime";
import { type ChunkedBuffer, flushChunk, giveUpChunk, renewChunk, SMALLEST_CHUNK } from "../support/buffer-chunks";

export { giveUpChunk as _give_up_chunk, startWithoutChunk as _start } from "../support/buffer-chunks";

interface StringBuffer extends ChunkedBuffer {
  $char_run: number;
}

/** After this many single bytes in a row, storing bytes pays. */
const CHARS_BEFORE_BYTES = 6;

/** The pieces of longer text live long enough to burden the collector. */
const MOST_JOINED_BYTES = 2 ** 19;

const LONGEST_CHUNKED_PIECE = SMALLEST_CHUNK - DRAFT_SPILL;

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

/** The string, with all that has been pushed. */
export function _settle(buffer: StringBuffer): Str {
  const string = buffer.$string;
  // V8 would copy all of the text at each look, for a program that looks after each byte.
  if (buffer.$pending > 0 && string.room === null && string.length > SMALLEST_CHUNK) string.makeRoom(0);
  flushChunk(buffer);
  return string;
}

/** The compiler may pass bare text. */
export function push(buffer: StringBuffer, string: Str | string | null, offset: number, length: number): void {
  const whole = offset !== 0 || length >= 0 ? null : typeof string === "string" ? string : string?.text;
  const text = whole ?? pushedPart(typeof string === "string" ? new Str(string) : defined(string, "push"), offset, length);
  buffer.$char_run = 0;
  if (buffer.chunk.length === 0 && buffer.$string.length < MOST_JOINED_BYTES) buffer.$string.append(text);
  else pushByChunk(buffer, text);
}

function pushByChunk(buffer: StringBuffer, text: string): void {
  if (text.length > LONGEST_CHUNKED_PIECE || buffer.$is_shared !== 0) {
    flushChunk(buffer);
    buffer.$string.append(text);
    return;
  }
  if (buffer.$pending + text.length > buffer.chunk.length) renewChunk(buffer);
  writeText(buffer.chunk, buffer.$pending, text);
  buffer.$pending += text.length;
}

/** Small, so that V8 inlines it even several times in one loop. */
export function push_char(buffer: StringBuffer, char: number): void {
  const { chunk, $pending: pending } = buffer;
  if (pending >= chunk.length) return pushCharSlowly(buffer, char);
  chunk[pending] = char;
  buffer.$pending = (pending + 1) | 0;
}

function pushCharSlowly(buffer: StringBuffer, char: number): void {
  const string = buffer.$string;
  if (buffer.chunk.length === 0 && string.room === null && ++buffer.$char_run <= CHARS_BEFORE_BYTES) {
    string.append(String.fromCharCode(char & 255));
  } else if (buffer.$is_shared !== 0) {
    string.appendByte(char);
  } else {
    renewChunk(buffer);
    buffer.chunk[buffer.$pending++] = char;
  }
}

/** Pushes what is on the draft stack from its top to `end`, which is -1 for undef. */
export function _push_draft(buffer: StringBuffer, end: number): void {
  const { top, view: from } = draft;
  const size = end - top;
  if (size >>> 0 > LONGEST_CHUNKED_PIECE || buffer.$is_shared !== 0) return pushDraftAsText(buffer, end);
  if (buffer.$pending + size + DRAFT_SPILL > buffer.chunk.length) renewChunk(buffer);
  const { view: to, $pending: pending } = buffer;
  for (let i = 0; i < size; i += 4) to.setInt32(pending + i, from.getInt32(top + i, true), true);
  buffer.$pending = pending + size;
}

function pushDraftAsText(buffer: StringBuffer, end: number): void {
  if (end < 0) defined(null, "push");
  pushByChunk(buffer, bytesToText(draft.bytes, draft.top, end));
  shrinkDraft();
}

export function set(buffer: StringBuffer, string: Str | null): void {
  _settle(buffer).setText(defined(string, "set").toText());
}

export function set_length(buffer: StringBuffer, length: number): void {
  const string = buffer.$string;
  const kept = length - string.length;
  if (kept >= 0 && kept < buffer.$pending) {
    string.reserved = Math.max(string.reserved, string.length + buffer.$pending + 1);
    buffer.$pending = kept;
    return;
  }
  const isText = _settle(buffer).room === null && string.text !== null;
  if (isText && length >= 0 && length <= string.length) string.setText(textBetween(string, 0, length));
  else string.resize(length);
}

export function to_string(buffer: StringBuffer): Str {
  giveUpChunk(buffer);
  return new Str(buffer.$string.toText());
}

export function substr(buffer: StringBuffer, offset: number, length: number, replacement: Str | null): Str {
  const string = _settle(buffer);
  if (offset < 0 || offset > string.length) fail(`the offset ${offset} is not within a StringBuffer of length ${string.length}`);
  const end = length < 0 ? string.length : Math.min(offset + length, string.length);
  const part = new Str(textBetween(string, offset, end));
  if (replacement !== null) {
    const text = string.toText();
    string.setText(text.slice(0, offset) + replacement.toText() + text.slice(end));
  }
  return part;
}

export function index(buffer: StringBuffer, substring: Str | null, begin: number, end: number): number {
  const string = _settle(buffer);
  const wanted = defined(substring, "index").toText();
  const last = end < 0 ? string.length : end;
  if (begin < 0 || begin > last || last > string.length) {
    fail(`cannot search from ${begin} to ${last} in a StringBuffer of length ${string.length}`);
  }
  return string.toText().slice(0, last + 1).indexOf(wanted, begin);
}
