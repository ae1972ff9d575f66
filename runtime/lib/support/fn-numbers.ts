// Fn's methods that parse and make numbers.
import { fail, INT_ARRAY, newNumberArray, newStringOfLength, type NumberArray, type Ref, scanFloating, shortDecimal, type Str } from "#runtime";
import { notNegative, quoted, textOf } from "./checks";
import { crand } from "./random";

const DIGITS: Record<number, [syntax: RegExp, prefix: string] | undefined> = {
  2: [/^[ \t-\r]*([-+]?)([01]+)$/, "0b"],
  8: [/^[ \t-\r]*([-+]?)([0-7]+)$/, "0o"],
  10: [/^[ \t-\r]*([-+]?)(\d+)$/, ""],
  16: [/^[ \t-\r]*([-+]?)(?:0x)?([\da-f]+)$/i, "0x"],
};

const SMALLEST_NORMAL = { float: 2 ** -126, double: 2 ** -1022 };

/** As in C, the text of a number ends at a zero byte. */
function numberText(string: Str | null): string {
  const text = textOf(string, "$string");
  const end = text.indexOf("\0");
  return end < 0 ? text : text.slice(0, end);
}

function parseInteger(string: Str | null, base: number, bits: number, unsigned: number): bigint {
  const text = numberText(string);
  const [syntax, prefix] = DIGITS[base] ?? fail(`the base must be 2, 8, 10 or 16, but it is ${base}`);
  const [, sign, digits] = syntax.exec(text) ?? fail(`${quoted(text)} is not an integer in base ${base}`);
  const magnitude = BigInt(prefix + digits);
  const value = sign === "-" ? -magnitude : magnitude;
  const wrapped = BigInt.asIntN(bits, value);
  // Like strtoull, the unsigned 64-bit form takes a minus sign and wraps around.
  const checked = bits === 64 ? magnitude : value;
  if (unsigned ? BigInt.asUintN(bits, checked) === checked : wrapped === value) return wrapped;
  return fail(`${quoted(text)} does not fit in ${unsigned ? "an unsigned" : "a signed"} ${bits}-bit integer`);
}

export function to_int_with_base(string: Str | null, base: number, unsigned: number): number {
  const value = base === 10 ? shortDecimal(textOf(string, "$string")) : -1;
  return value >= 0 ? value : Number(parseInteger(string, base, 32, unsigned));
}

export function to_long_with_base(string: Str | null, base: number, unsigned: number): bigint {
  const value = base === 10 ? shortDecimal(textOf(string, "$string")) : -1;
  return value >= 0 ? BigInt(value) : parseInteger(string, base, 64, unsigned);
}

export function to_int(string: Str | null, unsigned: number): number {
  return to_int_with_base(string, 10, unsigned);
}

export function to_long(string: Str | null, unsigned: number): bigint {
  return to_long_with_base(string, 10, unsigned);
}

/** Whether a result that is infinite, zero or subnormal lost the number that `text` spells. */
function lostRange(text: string, value: number): boolean {
  if (!/x/i.test(text)) return /^[^e]*[1-9]/i.test(text);
  return !Number.isFinite(value) || (value === 0 && /x[^p]*[1-9a-f]/i.test(text));
}

function parseFloating(string: Str | null, type: "float" | "double"): number {
  const text = numberText(string);
  const { value, length } = scanFloating(text, type);
  if (length === 0 || length < text.length) fail(`${quoted(text)} is not a number`);
  const magnitude = Math.abs(value);
  if ((magnitude === Infinity || magnitude < SMALLEST_NORMAL[type]) && lostRange(text, value)) {
    fail(`${quoted(text)} is too ${magnitude === Infinity ? "large" : "close to zero"} for a ${type}`);
  }
  return value;
}

export function to_float(string: Str | null): number {
  return parseFloating(string, "float");
}

export function to_double(string: Str | null): number {
  return parseFloating(string, "double");
}

export function hex(string: Str | null): number {
  const text = textOf(string, "$hex_string");
  return /^[\da-f]{1,8}$/i.test(text) ? parseInt(text, 16) | 0 : fail(`${quoted(text)} is not 1 to 8 hexadecimal digits`);
}

export function range(begin: number, end: number): NumberArray {
  if (end < begin) fail(`$end is ${end}, which is before $begin, ${begin}`);
  if (end - begin >= 2 ** 31 - 1) fail(`the numbers from ${begin} to ${end} are too many for an array`);
  const array = newNumberArray<Int32Array>(INT_ARRAY, end - begin + 1);
  const { store } = array;
  for (let i = 0; i < store.length; i++) store[i] = begin + i;
  return array;
}

export function rand(seed: Ref | null, max: number): number {
  if (max <= 0) fail(`$max must be positive, but it is ${max}`);
  return (crand(seed) / 2 ** 31) * max;
}

let storedSeed: number | undefined;

export function get_seed(): number {
  return storedSeed ?? 0;
}

export function set_seed(seed: number): void {
  storedSeed = seed;
}

export function seed_initialized(): number {
  return storedSeed === undefined ? 0 : 1;
}

/** The most that `getRandomValues` fills at once. */
const RANDOM_CHUNK = 65536;

export function getrandom(size: number): Str {
  const string = newStringOfLength(notNegative(size, "$size"));
  for (let start = 0; start < size; start += RANDOM_CHUNK) crypto.getRandomValues(string.bytes.subarray(start, start + RANDOM_CHUNK));
  return string;
}
