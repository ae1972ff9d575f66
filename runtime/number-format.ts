// Numbers as C's printf writes them: the exact binary value, rounded with ties to even.

const smallInts: string[] = [];
const digitTriples: string[] = [];

function fillDigitTables(): void {
  for (let value = 0; value < 1000; value++) {
    smallInts.push(String(value));
    digitTriples.push(smallInts[value].padStart(3, "0"));
  }
}

let intsFormatted = 0;

/** `%d`. V8 keeps the strings that it makes from numbers in a cache, where they outlive the cheap collections; these do not. */
export function formatInt(value: number): string {
  return value >= 0 && value < smallInts.length ? smallInts[value] : formatLargeInt(value);
}

function formatLargeInt(value: number): string {
  // The tables are worth making only for a program that formats many.
  if (intsFormatted < 1000) {
    if (++intsFormatted === 1000) fillDigitTables();
    return String(value);
  }
  if (value < 0) return value === -2147483648 ? String(value) : `-${formatInt(-value)}`;
  const thousands = (value / 1000) | 0;
  return formatInt(thousands) + digitTriples[value - thousands * 1000];
}

/** The magnitude of a finite double, exactly: `mantissa * 2 ** exponent`. */
export function decompose(value: number): { mantissa: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const biased = Number((bits >> 52n) & 0x7ffn);
  const fraction = bits & (2n ** 52n - 1n);
  return biased === 0 ? { mantissa: fraction, exponent: -1074 } : { mantissa: fraction | (2n ** 52n), exponent: biased - 1075 };
}

/** `magnitude * 10 ** scale`, rounded to an integer. */
function scaledExactly(magnitude: number, scale: number): bigint {
  const { mantissa, exponent } = decompose(magnitude);
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(scale, 0));
  const denominator = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-scale, 0));
  const quotient = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  return twiceRest > denominator || (twiceRest === denominator && quotient & 1n) ? quotient + 1n : quotient;
}

/**
 * Whether rounding to `decimals` places may meet a tie. JavaScript's own methods are exact but round ties up.
 * A tie has one more decimal, a 5, which makes it an odd multiple of 2 ** -(decimals + 1).
 */
function mayTie(magnitude: number, decimals: number): boolean {
  // Both `**` and `%` are calls into C, so the usual case does without them.
  const scaled = magnitude * (decimals >>> 0 < 30 ? 2 << decimals : 2 ** (decimals + 1));
  return decimals > 99 || (Number.isInteger(scaled) && scaled % 2 === 1);
}

/** The first `count` significant digits, and the power of ten of the first. */
function significantDigits(magnitude: number, count: number): { digits: string; exponent: number } {
  const text = magnitude.toExponential(Math.min(count - 1, 100));
  const mark = text.indexOf("e");
  let exponent = Number(text.slice(mark + 1));
  if (count <= 100 && !mayTie(magnitude, count - 1 - exponent)) return { digits: text[0] + text.slice(2, mark), exponent };
  let digits = String(scaledExactly(magnitude, count - 1 - exponent));
  if (digits.length > count) digits = String(scaledExactly(magnitude, count - 1 - ++exponent));
  return { digits: digits.padEnd(count, "0"), exponent };
}

function withSign(value: number, formatMagnitude: (magnitude: number) => string): string {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + (Number.isFinite(value) ? formatMagnitude(Math.abs(value)) : "inf");
}

function withPoint(whole: string, fraction: string): string {
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** `%.Nf`. */
export function formatFixed(value: number, precision: number): string {
  return withSign(value, (magnitude) => {
    if (magnitude < 1e21 && !mayTie(magnitude, precision)) return magnitude.toFixed(precision);
    const digits = String(scaledExactly(magnitude, precision)).padStart(precision + 1, "0");
    return withPoint(digits.slice(0, digits.length - precision), digits.slice(digits.length - precision));
  });
}

/** `%.Ne`. */
export function formatExponential(value: number, precision: number): string {
  return withSign(value, (magnitude) => {
    const { digits, exponent } = significantDigits(magnitude, precision + 1);
    return withPoint(digits[0], digits.slice(1)) + exponentSuffix(exponent);
  });
}

/** `%.Ng`, or `%#.Ng` with `keepZeros`. With the defaults, this is how a float or a double becomes a string. */
export function formatGeneral(value: number, precision = 6, keepZeros = false): string {
  if (precision === 6 && !keepZeros && value !== 0 && Math.abs(value) < 1e6 && Number.isInteger(value)) return String(value);
  return withSign(value, (magnitude) => {
    const count = Math.max(precision, 1);
    const { digits, exponent } = significantDigits(magnitude, count);
    const trim = (fraction: string): string => (keepZeros ? fraction : fraction.replace(/0+$/, ""));
    if (exponent < -4 || exponent >= count) return withPoint(digits[0], trim(digits.slice(1))) + exponentSuffix(exponent);
    if (exponent < 0) return withPoint("0", trim("0".repeat(-exponent - 1) + digits));
    return withPoint(digits.slice(0, exponent + 1), trim(digits.slice(exponent + 1)));
  });
}
