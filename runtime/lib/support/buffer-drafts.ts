// Moves what generated code has put on the draft stack into a StringBuffer, four bytes at a time.
import { bytesToText, draft, DRAFT_SPILL, fail, type Instance, MOST_STRING_BYTES, shrinkDraft, type Str } from "#runtime";

export interface DraftedBuffer extends Instance {
  $string: Str;
  $is_shared: number;
  /** What was the string's room when a draft was last pushed, and a view of it. */
  viewed: Int8Array;
  view: DataView;
}

const NO_ROOM = new Int8Array(0);
const NO_VIEW = new DataView(new ArrayBuffer(0));

/** Up to this length a loop beats a call into Node. */
const SHORT_DRAFT = 200;
const FIRST_ROOM = 256;
const MOST_SPARE_ROOM = 2 ** 15;

/** Making room costs more than filling it, so a finished buffer leaves its room to the next. */
const spare = { room: NO_ROOM as Int8Array, view: NO_VIEW as DataView };

export function startDrafts(buffer: DraftedBuffer): void {
  buffer.viewed = NO_ROOM;
  buffer.view = NO_VIEW;
}

/** `end` is where the draft ends, or -1 for undef. */
export function pushDraft(buffer: DraftedBuffer, end: number): void {
  const string = buffer.$string;
  const { top, view: from } = draft;
  const { length } = string;
  const size = end - top;
  const needed = length + size + DRAFT_SPILL;
  if (size >>> 0 > SHORT_DRAFT || string.flags !== 0 || needed > MOST_STRING_BYTES) return pushAsText(string, end);
  if (string.room !== buffer.viewed || needed > buffer.viewed.length) viewRoom(buffer, needed);
  const to = buffer.view;
  for (let i = 0; i < size; i += 4) to.setInt32(length + i, from.getInt32(top + i, true), true);
  string.text = null;
  string.length = length + size;
}

function pushAsText(string: Str, end: number): void {
  if (end < 0) fail("StringBuffer#push needs a string, but got undef");
  string.append(bytesToText(draft.bytes, draft.top, end));
  shrinkDraft();
}

function viewRoom(buffer: DraftedBuffer, needed: number): void {
  const string = buffer.$string;
  if (string.length === 0 && string.room === null && spare.room !== NO_ROOM) {
    string.room = buffer.viewed = spare.room;
    buffer.view = spare.view;
    spare.room = NO_ROOM;
    return;
  }
  const room = string.makeRoom(Math.max(needed, FIRST_ROOM));
  buffer.viewed = room;
  buffer.view = new DataView(room.buffer, room.byteOffset, room.length);
}

/** For a buffer whose string has its text again, and whose room is the one that it views. */
export function passRoomOn(buffer: DraftedBuffer): void {
  const string = buffer.$string;
  if (buffer.$is_shared !== 0 || string.bytes.length > 0 || string.flags !== 0 || buffer.viewed.length > MOST_SPARE_ROOM) return;
  spare.room = buffer.viewed;
  spare.view = buffer.view;
  string.room = null;
  startDrafts(buffer);
}
