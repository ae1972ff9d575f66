// Strings between JavaScript and SPVM, without loss. A byte that is not part of valid UTF-8 becomes the lone surrogate
// U+DC00 plus its value, which no valid text has, and that turns back into the byte.
import { bytesToText, decodeUtf8, encodeUtf8 } from "../byte-text";

const ESCAPED_BYTE = /[\udc80-\udcff]/u;
const ESCAPE_BASE = 0xdc00;
const REPLACEMENT = 0xfffd;
const CHUNK_UNITS = 8192;

/** The least code point of a sequence of each length. */
const LEAST = [0, 0, 0x80, 0x800, 0x10000];

function isSurrogate(point: number): boolean {
  return point >= 0xd800 && point <= 0xdfff;
}

function utf8Length(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** The code point of the sequence at `at`, or -1 if that is not valid. */
function codePointAt(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 4 || at + length > text.length) return -1;
  let point = lead & (0x7f >> length);
  for (let next = 1; next < length; next++) {
    const byte = text.charCodeAt(at + next);
    if ((byte & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (byte & 0x3f);
  }
  return point < LEAST[length] || point > 0x10ffff || isSurrogate(point) ? -1 : point;
}

export function textToJs(text: string): string {
  const unicode = decodeUtf8(text);
  if (unicode === text || !unicode.includes("\ufffd")) return unicode;
  const chunks: string[] = [];
  for (let at = 0; at < text.length; ) {
    const points: number[] = [];
    while (at < text.length && points.length < CHUNK_UNITS) {
      const point = codePointAt(text, at);
      points.push(point < 0 ? ESCAPE_BASE + text.charCodeAt(at) : point);
      at += utf8Length(point);
    }
    chunks.push(String.fromCodePoint(...points));
  }
  return chunks.join("");
}

export function textFromJs(unicode: string): string {
  if (!ESCAPED_BYTE.test(unicode)) return encodeUtf8(unicode);
  const bytes = new Uint8Array(unicode.length * 3);
  let size = 0;
  for (let at = 0; at < unicode.length; at++) {
    let point = unicode.codePointAt(at) as number;
    if (point > 0xffff) at++;
    if (point < 0x80 || (point >= ESCAPE_BASE + 0x80 && point <= ESCAPE_BASE + 0xff)) {
      bytes[size++] = point;
      continue;
    }
    if (isSurrogate(point)) point = REPLACEMENT;
    const length = utf8Length(point);
    bytes[size++] = (0xff00 >> length) | (point >> (6 * (length - 1)));
    for (let shift = 6 * (length - 2); shift >= 0; shift -= 6) bytes[size++] = 0x80 | ((point >> shift) & 0x3f);
  }
  return bytesToText(bytes, 0, size);
}
