import type { NumericName } from "#runtime";
import type { Span } from "./source";

/**
 * Keywords are names: whether one is a keyword depends on where it stands, since fields and methods may share it.
 * A character literal is a number of type byte.
 */
export type TokenKind = "name" | "variable" | "number" | "string" | "symbol" | "end";

export interface Token extends Span {
  kind: TokenKind;
  /** The name, the variable with its `$`, the symbol, the digits of a number, or the bytes of a string. */
  text: string;
  number?: NumberLiteral;
}

export interface NumberLiteral {
  type: NumericName;
  /** For an integer this is a bigint that is not yet checked against the type's range, which depends on its sign. */
  value: number | bigint;
  /** Written in hexadecimal, octal or binary, which give the bits and not the value. */
  isBitPattern: boolean;
}

export function token(kind: TokenKind, text: string, start: number, end: number, number?: NumberLiteral): Token {
  return { kind, text, start, end, number };
}
