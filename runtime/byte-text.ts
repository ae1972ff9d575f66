// Byte text is a JavaScript string with one character, 0 to 255, for each byte. V8 stores it as bytes.
import { allocate } from "./storage";

interface Latin1Methods {
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, offset: number, length: number): number;
}

// Node's conversions work on any typed array. Browsers take the loops below.
const latin1 = typeof Buffer === "function" ? (Buffer.prototype as Latin1Methods) : undefined;

/** V8 has many kinds of string. In code that has met five of them, `text.charCodeAt(i)` takes three times as long as calling this. */
const { charCodeAt } = String.prototype;

/** Below this length a loop beats a call into Node. */
const SHORT_TEXT = 24;

export function bytesToText(bytes: Int8Array | Uint8Array, start = 0, end: number = bytes.length): string {
  if (latin1 && end - start > 4) return latin1.latin1Slice.call(bytes, start, end);
  let text = "";
  for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i] & 255);
  return text;
}

/** Writes all of `text` at `offset`. The caller makes sure that it fits. */
export function writeText(bytes: Int8Array | Uint8Array, offset: number, text: string): void {
  const length = text.length;
  if (latin1 && length > SHORT_TEXT) {
    latin1.latin1Write.call(bytes, text, offset, length);
    return;
  }
  for (let i = 0; i < length; i++) bytes[offset + i] = charCodeAt.call(text, i);
}

export function textToBytes(text: string): Int8Array {
  const bytes = allocate<Int8Array>(Int8Array, text.length);
  writeText(bytes, 0, text);
  return bytes;
}

const NOT_ASCII = /[\u0080-\uffff]/;

/** The byte text of a JavaScript string's UTF-8 form. */
export function encodeUtf8(unicode: string): string {
  return NOT_ASCII.test(unicode) ? bytesToText(new TextEncoder().encode(unicode)) : unicode;
}

/** Reads byte text as UTF-8. A bad sequence becomes U+FFFD. */
export function decodeUtf8(text: string): string {
  return NOT_ASCII.test(text) ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(textToBytes(text)) : text;
}
