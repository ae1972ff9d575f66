// A stack of bytes, on which generated code puts together text that is going into a StringBuffer. No string is made of any piece.
// A write may spill up to three bytes past its end.
import { writeText } from "./byte-text";
import { allocate } from "./storage";
import { checkStringLength } from "./strings";

const USUAL_BYTES = 4096;
export const DRAFT_SPILL = 3;

const usualBytes = new Int8Array(USUAL_BYTES);
const usualView = new DataView(usualBytes.buffer);

/** A new draft starts at `top`. One that is still in use while other code runs keeps `top` at its end. */
export const draft: { top: number; bytes: Int8Array; view: DataView } = { top: 0, bytes: usualBytes, view: usualView };

/** The stack, with room up to `end`. */
export function draftRoom(end: number): DataView {
  if (end + DRAFT_SPILL > draft.bytes.length) growDraft(end);
  return draft.view;
}

function growDraft(end: number): void {
  checkStringLength(end);
  const bytes = allocate<Int8Array>(Int8Array, end * 2);
  bytes.set(draft.bytes);
  draft.bytes = bytes;
  draft.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Gives back the memory of a long draft that has been used. */
export function shrinkDraft(): void {
  if (draft.top === 0 && draft.bytes.length > 2 ** 20) Object.assign(draft, { bytes: usualBytes, view: usualView });
}

// Each of these writes at `at`, and returns where it ended.

export function draftText(at: number, text: string): number {
  writeText(draft.bytes, at, text);
  return (at + text.length) | 0;
}

/** The three digits of a number below 1,000, the first in the lowest byte. */
function digitsOf(value: number): number {
  const tens = Math.imul(value, 205) >> 11;
  const hundreds = Math.imul(value, 41) >> 12;
  return (0x303030 + hundreds + ((tens - hundreds * 10) << 8) + ((value - tens * 10) << 16)) | 0;
}

export function draftInt(view: DataView, at: number, value: number): number {
  if (value >>> 0 >= 1000) return draftLargeInt(view, at, value);
  const zeros = ((value - 10) >>> 31) + ((value - 100) >>> 31);
  view.setInt32(at, digitsOf(value) >> (zeros << 3), true);
  return (at + 3 - zeros) | 0;
}

function draftLargeInt(view: DataView, at: number, value: number): number {
  const sign = value >> 31;
  const size = ((value ^ sign) - sign) >>> 0;
  const thousands = (size / 1000) | 0;
  view.setInt8(at, 45);
  const end = draftInt(view, (at - sign) | 0, thousands === 0 ? size | 0 : thousands);
  if (thousands === 0) return end;
  view.setInt32(end, digitsOf((size - Math.imul(thousands, 1000)) | 0), true);
  return (end + 3) | 0;
}
