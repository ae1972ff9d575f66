// One UTF-8 character at a time, in byte text.

/** The bytes of a code point, or null if it is not a Unicode scalar value. */
export function encodeCodePoint(code: number): string | null {
  if (code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return null;
  if (code < 0x80) return String.fromCharCode(code);
  const last = 0x80 | (code & 63);
  if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6), last);
  const middle = 0x80 | ((code >> 6) & 63);
  if (code < 0x10000) return String.fromCharCode(0xe0 | (code >> 12), middle, last);
  return String.fromCharCode(0xf0 | (code >> 18), 0x80 | ((code >> 12) & 63), middle, last);
}

export function encodedLength(code: number): number {
  if (code < 0x800) return code < 0x80 ? 1 : 2;
  return code < 0x10000 ? 3 : 4;
}

/** The code point that starts at `offset`, or -1 if the bytes there are cut short, overlong or no scalar value. */
export function decodeCodePoint(text: string, offset: number): number {
  const lead = text.charCodeAt(offset);
  if (lead < 0x80) return lead;
  // The lead byte starts with as many ones as the character has bytes.
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 4 || offset + length > text.length) return -1;
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    const next = text.charCodeAt(offset + i);
    if ((next & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (next & 63);
  }
  return encodedLength(code) !== length || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? -1 : code;
}
