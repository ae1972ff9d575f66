import { scanFloating } from "#runtime";
import { SyntaxFault } from "./diagnostic";
import type { Span } from "./source";
import { type NumberLiteral, type Token, token } from "./tokens";

const HEXADECIMAL = /(0[xX][\da-fA-F_]*)((?:\.[\da-fA-F_]*)?(?:[pP]_*[-+]?[\d_]+)?)([lLfFdD]?)/y;
const BINARY = /(0[bB][01_]+)()([lL]?)/y;
const DECIMAL = /(\d[\d_]*)((?:\.(?!\.)[\d_]*)?(?:[eE]_*[-+]?[\d_]+)?)([lLfFdD]?)/y;

function patternAt(text: string, start: number): RegExp {
  const radixLetter = text[start] === "0" ? text[start + 1]?.toLowerCase() : undefined;
  if (radixLetter === "x") return HEXADECIMAL;
  return radixLetter === "b" && /[01_]/.test(text[start + 2] ?? "") ? BINARY : DECIMAL;
}

function valueOf(digits: string, fraction: string, suffix: string): NumberLiteral | undefined {
  if (fraction !== "" || suffix === "f" || suffix === "d") {
    const type = suffix === "f" ? "float" : "double";
    const { value, length } = scanFloating(digits + fraction, type);
    return suffix !== "l" && length === digits.length + fraction.length ? { type, value, isBitPattern: false } : undefined;
  }
  const isOctal = /^0\d/.test(digits);
  if (/^0[xXbB]$/.test(digits) || (isOctal && /[89]/.test(digits))) return undefined;
  return { type: suffix === "l" ? "long" : "int", value: BigInt(isOctal ? `0o${digits}` : digits), isBitPattern: /^0./.test(digits) };
}

export function scanNumber(text: string, start: number): Token {
  const pattern = patternAt(text, start);
  pattern.lastIndex = start;
  const [whole, digits, fraction, suffix] = pattern.exec(text) as RegExpExecArray;
  let end = start + whole.length;
  const number = valueOf(digits.replaceAll("_", ""), fraction.replaceAll("_", ""), suffix.toLowerCase());
  if (number && !/\w/.test(text[end] ?? "")) return token("number", whole, start, end, number);
  while (/\w/.test(text[end] ?? "")) end++;
  const help = /^0\d+$/.test(whole) ? "a leading 0 makes a number octal" : undefined;
  throw new SyntaxFault({ start, end }, `${text.slice(start, end)} is not a valid number`, help);
}

/** The value of a literal once its sign is known: a bigint for a long, otherwise a number. */
export function signedValue({ type, value, isBitPattern }: NumberLiteral, negative: boolean, span: Span): number | bigint {
  if (typeof value === "number") return negative ? -value : value;
  const bits = type === "long" ? 64 : 32;
  const signed = negative ? -value : value;
  const wrapped = BigInt.asIntN(bits, signed);
  if (isBitPattern ? value === BigInt.asUintN(bits, value) : wrapped === signed) return type === "long" ? wrapped : Number(wrapped);
  const help = type === "int" && BigInt.asIntN(64, signed) === signed ? "add the suffix L to make it a long" : undefined;
  throw new SyntaxFault(span, `this number does not fit in ${type === "int" ? "an int" : "a long"}, which has ${bits} bits`, help);
}
