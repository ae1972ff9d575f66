// Strings between JavaScript and SPVM, without loss. A byte that is not part of valid UTF-8 becomes the lone surrogate
// U+DC00 plus its value, which no valid text has, and that turns back into the byte.
import { decodeUtf8, encodeUtf8 } from "../byte-text";

const VALID_RUN_OR_BYTE = new RegExp(`((?:${[
  "[\\0-\\x7f]",
  "[\\xc2-\\xdf][\\x80-\\xbf]",
  "(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf])[\\x80-\\xbf]",
  "(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3][\\x80-\\xbf])[\\x80-\\xbf]{2}",
  // The bound keeps V8's backtracking stack small.
].join("|")}){1,4096})|[^]`, "g");

const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const ESCAPE_BASE = 0xdc00;

export function textToJs(text: string): string {
  const unicode = decodeUtf8(text);
  if (unicode === text || !unicode.includes("\ufffd")) return unicode;
  return text.replace(VALID_RUN_OR_BYTE, (byte, run?: string) => (run ? decodeUtf8(run) : String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0))));
}

export function textFromJs(unicode: string): string {
  if (!ESCAPED_BYTE.test(unicode)) return encodeUtf8(unicode);
  return unicode.split(ESCAPED_BYTE).map((part, index) => (index % 2 ? String.fromCharCode(part.charCodeAt(0) - ESCAPE_BASE) : encodeUtf8(part))).join("");
}
