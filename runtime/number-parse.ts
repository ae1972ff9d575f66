// Text to numbers, as C's strtoll, strtod and strtof read it.
import { decompose } from "./number-format";

const LONG_MAX = 2n ** 63n - 1n;
const INTEGER = /^[ \t-\r]*([-+]?\d+)/;
const FLOATING =
  /^[ \t-\r]*([-+]?)(?:0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|((?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?)|(inf(?:inity)?)|nan(?:\(\w*\))?)/i;

/** The value of text that is nothing but one to nine digits, as most numbers are; otherwise -1. */
export function shortDecimal(text: string): number {
  if (text.length === 0 || text.length > 9) return -1;
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** The decimal integer at the start of `text`, clamped to a signed type of `bits` bits; 0 if there is none. */
export function textToInt(text: string | null, bits: number): number {
  const short = text === null || bits < 32 ? -1 : shortDecimal(text);
  if (short >= 0) return short;
  const digits = text === null ? undefined : INTEGER.exec(text)?.[1];
  const limit = 2 ** (bits - 1);
  return digits === undefined ? 0 : Math.max(-limit, Math.min(limit - 1, Number(digits))) | 0;
}

export function textToLong(text: string | null): bigint {
  const short = text === null ? -1 : shortDecimal(text);
  if (short >= 0) return BigInt(short);
  const digits = text === null ? undefined : INTEGER.exec(text)?.[1];
  if (digits === undefined) return 0n;
  const value = BigInt(digits);
  if (value > LONG_MAX) return LONG_MAX;
  return value < -LONG_MAX ? -LONG_MAX - 1n : value;
}

/** `mantissa * 2 ** exponent`, rounded once to `precision` bits with the lowest bit no finer than `2 ** lowest`. */
export function roundBinary(mantissa: bigint, exponent: number, precision: number, lowest: number): number {
  const bits = mantissa.toString(2).length;
  const dropped = Math.max(bits - precision, lowest - exponent, 0);
  if (mantissa === 0n || dropped > bits) return 0;
  const shift = BigInt(dropped);
  const kept = mantissa >> shift;
  const twiceRest = (mantissa - (kept << shift)) * 2n;
  const up = twiceRest > 1n << shift || (twiceRest === 1n << shift && (kept & 1n) === 1n);
  return Number(up ? kept + 1n : kept) * 2 ** (exponent + dropped);
}

/** Rounds `digits * 10 ** scale` to a float. `nearest` is its double, which misleads only when it lies midway between two floats. */
function decimalToFloat(nearest: number, digits: string, scale: number): number {
  const below = Math.fround(nearest * (1 - 2 ** -52));
  const above = Math.fround(nearest * (1 + 2 ** -52));
  if (below === above) return below;
  const { mantissa, exponent } = decompose(nearest);
  const exact = (BigInt(digits) * 10n ** BigInt(Math.max(scale, 0))) << BigInt(Math.max(-exponent, 0));
  const double = (mantissa * 10n ** BigInt(Math.max(-scale, 0))) << BigInt(Math.max(exponent, 0));
  const midway = below + (above - below) / 2 === nearest;
  if (!midway || exact === double) return Math.fround(nearest);
  return exact < double ? below : above;
}

/** The floating-point number at the start of `text`, and how many characters it takes (0 if there is none). */
export function scanFloating(text: string, type: "float" | "double"): { value: number; length: number } {
  const match = FLOATING.exec(text);
  if (!match) return { value: 0, length: 0 };
  const [whole, sign, hexWhole, hexFraction, power, decimal, decimalWhole, fraction, scale, infinity] = match;
  let magnitude = infinity ? Infinity : NaN;
  if (hexWhole !== undefined) {
    const mantissa = BigInt(`0x${hexWhole}${hexFraction}`);
    const exponent = Number(power ?? 0) - 4 * hexFraction.length;
    magnitude = type === "float" ? Math.fround(roundBinary(mantissa, exponent, 24, -149)) : roundBinary(mantissa, exponent, 53, -1074);
  } else if (decimal !== undefined) {
    magnitude = Number(decimal);
    if (type === "float") magnitude = decimalToFloat(magnitude, decimalWhole + fraction, Number(scale ?? 0) - fraction.length);
  }
  return { value: sign === "-" ? -magnitude : magnitude, length: whole.length };
}

export function textToFloating(text: string | null, type: "float" | "double"): number {
  return text === null ? 0 : scanFloating(text, type).value;
}
