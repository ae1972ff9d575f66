// Character literals, the two kinds of string literal, and here documents.
import { encodeUtf8 } from "#runtime";
import { SyntaxFault } from "./diagnostic";
import { scanNumber } from "./number-literals";
import { type Token, token } from "./tokens";

const NAMED_ESCAPES: Record<string, string> = { a: "\x07", t: "\t", n: "\n", f: "\f", r: "\r", '"': '"', "'": "'", "\\": "\\" };

/** These keep their backslash, so that a regular expression can be written as it is. */
const RAW_ESCAPES = "!#%&()*+,-./:;<=>?@ABCDEGHKNPQRSVWXZ[]^_`bdghkpsvwz{|}~";

const NUMERIC_ESCAPE = /\\(?:([0-7]{1,3})|o\{([0-7]{1,3})\}|x([\da-fA-F]{1,2})|x\{([\da-fA-F]{1,2})\}|N\{U\+([\da-fA-F]*)\})/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function fault(start: number, end: number, message: string, help?: string): SyntaxFault {
  // The lexer cannot tell where a broken literal ends, so nothing after it is worth reporting.
  return new SyntaxFault({ start, end }, message, help, true);
}

/** Reads the escape at `start`, and returns its bytes and its end. */
function scanEscape(text: string, start: number, inString: boolean): [string, number] {
  const letter = text[start + 1] ?? "";
  if (Object.hasOwn(NAMED_ESCAPES, letter)) return [NAMED_ESCAPES[letter], start + 2];
  const numeric = matchAt(NUMERIC_ESCAPE, text, start);
  if (numeric) {
    const [whole, octal, bracedOctal, hex, bracedHex, codePoint] = numeric;
    const end = start + whole.length;
    if (codePoint === undefined) {
      const value = (octal ?? bracedOctal) === undefined ? parseInt(hex ?? bracedHex, 16) : parseInt(octal ?? bracedOctal, 8);
      if (value > 255) throw fault(start, end, `the escape ${whole} is above \\377, the largest byte`);
      return [String.fromCharCode(value), end];
    }
    const value = parseInt(codePoint, 16);
    if (!inString) throw fault(start, end, "a character literal is one byte, so it cannot hold a Unicode escape");
    if (!(value <= 0x10ffff) || (value >= 0xd800 && value <= 0xdfff)) throw fault(start, end, `${whole} is not a Unicode scalar value`);
    return [encodeUtf8(String.fromCodePoint(value)), end];
  }
  if (inString && letter === "$") return ["$", start + 2];
  if (inString && letter !== "" && RAW_ESCAPES.includes(letter) && !text.startsWith("N{U+", start + 1)) return [`\\${letter}`, start + 2];
  const forms: Record<string, string> = { x: "\\x41 or \\x{41}", o: "\\o{101}", N: "\\N{U+3042}" };
  const help = Object.hasOwn(forms, letter) ? `write it like ${forms[letter]}` : "write \\\\ for a backslash";
  throw fault(start, start + 2, "this is not a valid escape", help);
}

export function scanCharacter(text: string, start: number): Token {
  const [bytes, end] = text[start + 1] === "\\" ? scanEscape(text, start + 1, false) : [text[start + 1] ?? "", start + 2];
  if (text[end] !== "'" || !/[ -&(-~]/.test(text[start + 1])) {
    throw fault(start, end, "a character literal holds exactly one ASCII character or escape", `write a string as "..." or q'...'`);
  }
  return token("number", text.slice(start, end + 1), start, end + 1, { type: "byte", value: (bytes.charCodeAt(0) << 24) >> 24, isBitPattern: false });
}

/** Reads `q'...'`. */
export function scanQuoted(text: string, start: number): Token {
  let bytes = "";
  for (let at = start + 2; at < text.length; at++) {
    if (text[at] === "'") return token("string", bytes, start, at + 1);
    if (text[at] === "\\" && text[++at] !== "'" && text[at] !== "\\") {
      throw fault(at - 1, at + 1, "q'...' has only the escapes \\' and \\\\", "write \\\\ for a backslash");
    }
    bytes += text[at];
  }
  throw fault(start, start + 2, "this string has no closing '");
}

/** Reads `<<'NAME';` and its lines. Returns the string, the semicolon and the offset after the closing line. */
export function scanHereDocument(text: string, start: number): [Token[], number] {
  const head = matchAt(/<<'([A-Za-z_]\w*)';\n/y, text, start);
  if (!head || head[1].includes("__")) {
    throw fault(start, start + 3, "a here document starts with <<'NAME'; at the end of a line, and NAME is a word without __");
  }
  const bodyStart = start + head[0].length;
  const closing = matchAt(new RegExp(`\n${head[1]}(?:\n|$)`, "g"), text, bodyStart - 1);
  if (!closing) throw fault(start, bodyStart - 1, `this here document has no closing line "${head[1]}"`, "the closing line must not be indented");
  const body = text.slice(bodyStart, closing.index + 1);
  return [[token("string", body, start, bodyStart - 2), token("symbol", ";", bodyStart - 2, bodyStart - 1)], closing.index + closing[0].length];
}

const PLAIN_RUN = /[^"\\$]*/y;
const INTERPOLATED = /\$(?:(@|\{@\})|(\$?)(?:\{((?:\w+::)*\w+)\}|((?:\w+::)*\w+|\^MONITOR)))/y;
const SUBSCRIPT = /(->)?(?:\[(\d\w*)\]|\{(\w+)\})/y;

/** Reads the variable at `start`, with its subscripts, into `tokens`. Returns its end. */
function scanInterpolation(text: string, start: number, tokens: Token[]): number {
  const match = matchAt(INTERPOLATED, text, start);
  const name = match && (match[3] ?? match[4]);
  if (!match || (name && (/^\d/.test(name) || name.includes("__")))) {
    throw fault(start, start + 1, "expected a variable name after this $", "write \\$ for a dollar sign");
  }
  let end = start + match[0].length;
  if (!name) {
    tokens.push(token("symbol", "$@", start, end));
    return end;
  }
  if (match[2]) tokens.push(token("symbol", "$", start, start + 1));
  tokens.push(token("variable", `$${name}`, start + match[2].length, end));
  if (match[3] !== undefined) return end;

  for (let first = true; ; first = false) {
    const subscript = matchAt(SUBSCRIPT, text, end);
    if (!subscript || (first && !subscript[1])) break;
    const [whole, , index, field] = subscript;
    const symbol = (part: string): Token => token("symbol", part, end, end + whole.length);
    const innerEnd = end + whole.length - 1;
    const inner = field === undefined
      ? scanNumber(text, innerEnd - index.length)
      : token("name", field, innerEnd - field.length, innerEnd);
    tokens.push(symbol("->"), symbol(field === undefined ? "[" : "{"), inner, symbol(field === undefined ? "]" : "}"));
    end += whole.length;
  }
  if (text.startsWith("->", end)) {
    const help = `join the parts with the . operator, or write \${${name}} if the arrow is plain text`;
    throw fault(end, end + 3, "in a string, -> must be followed by [NUMBER] or {FIELD}", help);
  }
  return end;
}

/**
 * Reads `"..."`. With variables in it, it becomes the tokens of a chain of `.` with no parentheses,
 * as in the reference: `length "ab$x"` is `(length "ab") . $x . ""`.
 */
export function scanString(text: string, start: number): Token[] {
  const tokens: Token[] = [];
  let partStart = start;
  let bytes = "";
  for (let at = start + 1; ; ) {
    const run = (matchAt(PLAIN_RUN, text, at) as RegExpExecArray)[0];
    bytes += run;
    at += run.length;
    if (at >= text.length) throw fault(start, start + 1, 'this string has no closing "');
    if (text[at] === '"') {
      tokens.push(token("string", bytes, partStart, at + 1));
      return tokens;
    }
    if (text[at] === "\\") {
      const [escaped, end] = scanEscape(text, at, true);
      bytes += escaped;
      at = end;
    } else if (text[at + 1] === '"') {
      bytes += text[at++];
    } else {
      tokens.push(token("string", bytes, partStart, at), token("symbol", ".", at, at + 1));
      at = partStart = scanInterpolation(text, at, tokens);
      tokens.push(token("symbol", ".", at - 1, at));
      bytes = "";
    }
  }
}
