// Source text. It is held as byte text, so an offset counts bytes and a literal needs no conversion.
import { decodeUtf8, encodeUtf8 } from "#runtime";

export interface Span {
  start: number;
  end: number;
}

export interface Location {
  /** As `#line` directives number it. */
  line: number;
  /** In characters, from 1. */
  column: number;
}

export class SourceFile {
  /** The name in messages. A `#file` directive changes it. */
  name: string;
  readonly text: string;
  /** Why the bytes could not be read as text, and where. */
  readonly encodingFault: { offset: number; message: string } | undefined;
  /** For each `#line` directive, the offset of the line after it and that line's number. */
  readonly renumberings: { offset: number; line: number }[] = [];
  private lineStarts: number[] | undefined;

  /** `bytes` is the file as byte text. A byte-order mark, UTF-16 and any kind of line end are accepted. */
  constructor(name: string, bytes: string) {
    this.name = name;
    const utf16 = /^(?:\xff\xfe|\xfe\xff)/.test(bytes);
    const utf8 = utf16 ? fromUtf16(bytes) : bytes.replace(/^\xef\xbb\xbf/, "");
    const text = utf8.includes("\r") ? utf8.replace(/\r\n?/g, "\n") : utf8;
    // The reference stops reading at a NUL. After a closing brace that loses nothing but padding.
    const nul = text.indexOf("\0");
    this.text = nul > 0 && text.slice(0, nul).trimEnd().endsWith("}") ? text.slice(0, nul) : text;
    this.encodingFault = findEncodingFault(this.text);
  }

  /** The number of the line that holds `offset`, and how many bytes into that line it is. */
  position(offset: number): { line: number; byteColumn: number } {
    const index = this.lineIndex(offset);
    const renumbering = this.renumberings.findLast((entry) => entry.offset <= offset);
    const line = renumbering ? renumbering.line + index - this.lineIndex(renumbering.offset) : index + 1;
    return { line, byteColumn: offset - this.starts()[index] };
  }

  locate(offset: number): Location {
    const { line, byteColumn } = this.position(offset);
    return { line, column: Array.from(decodeUtf8(this.text.slice(offset - byteColumn, offset))).length + 1 };
  }

  /** The line that holds `offset`, without its end. */
  lineAround(offset: number): Span {
    const end = this.text.indexOf("\n", offset);
    return { start: this.starts()[this.lineIndex(offset)], end: end < 0 ? this.text.length : end };
  }

  private starts(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.lineStarts = starts);
  }

  private lineIndex(offset: number): number {
    const starts = this.starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function fromUtf16(bytes: string): string {
  const units = Buffer.from(bytes.slice(2, bytes.length & ~1), "latin1");
  return encodeUtf8((bytes.startsWith("\xfe") ? units.swap16() : units).toString("utf16le"));
}

const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/y;

function findEncodingFault(text: string): SourceFile["encodingFault"] {
  const suspect = /[^\t\n\f -~]/g;
  for (let match = suspect.exec(text); match; match = suspect.exec(text)) {
    UTF8_SEQUENCE.lastIndex = match.index;
    if (UTF8_SEQUENCE.test(text)) {
      suspect.lastIndex = UTF8_SEQUENCE.lastIndex;
      continue;
    }
    const code = text.charCodeAt(match.index);
    const byte = `0x${code.toString(16).toUpperCase().padStart(2, "0")}`;
    let message = `the control character ${byte} is not allowed in source; in a string, write it as an escape`;
    if (code >= 128) message = `the byte ${byte} is not valid UTF-8; the file seems to be in another encoding, so save it as UTF-8`;
    if (code === 0) message = "found a NUL byte; the file seems to be binary, UTF-32, or UTF-16 without a byte-order mark, so save it as UTF-8";
    return { offset: match.index, message };
  }
  return undefined;
}
