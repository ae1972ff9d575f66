// The parts of C's math.h that take a floating-point number apart or need exact arithmetic.
import { decompose, roundBinary } from "#runtime";

const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);
/** Low word first. */
const doubleWords = new Int32Array(double.buffer);
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

export const SMALLEST_NORMAL = 2 ** -1022;

export function isNegative(x: number): boolean {
  double[0] = x;
  return doubleWords[1] < 0;
}

export function copysign(x: number, y: number): number {
  return isNegative(x) === isNegative(y) ? x : -x;
}

/** The power of two of the leading bit, for a finite number other than 0. */
export function exponentOf(x: number): number {
  if (Math.abs(x) < SMALLEST_NORMAL) return exponentOf(x * 2 ** 64) - 64;
  double[0] = x;
  return ((doubleWords[1] >> 20) & 0x7ff) - 1023;
}

function powerOfTwo(exponent: number): number {
  doubleWords[0] = 0;
  doubleWords[1] = (exponent + 1023) << 20;
  return double[0];
}

/** `x * 2 ** exponent`, rounded once. */
export function ldexp(x: number, exponent: number): number {
  if (exponent >= -1022 && exponent <= 1023) return x * powerOfTwo(exponent);
  if (x === 0 || !Number.isFinite(x)) return x;
  if (exponent > 0) return ldexp(x * powerOfTwo(1023), exponent - 1023);
  // This step is exact unless the final result is 0 anyway.
  return ldexp(x * powerOfTwo(-969), exponent + 969);
}

export function nextafter(x: number, y: number): number {
  if (x === y || Number.isNaN(x) || Number.isNaN(y)) return x === y ? y : NaN;
  if (x === 0) return y > 0 ? Number.MIN_VALUE : -Number.MIN_VALUE;
  double[0] = x;
  doubleBits[0] += x < y === x > 0 ? 1n : -1n;
  return double[0];
}

export function nextafterf(x: number, y: number): number {
  if (x === y || Number.isNaN(x) || Number.isNaN(y)) return x === y ? y : NaN;
  if (x === 0) return y > 0 ? 2 ** -149 : -(2 ** -149);
  float[0] = x;
  floatBits[0] += x < y === x > 0 ? 1 : -1;
  return float[0];
}

/** What rounding took from `a + b` to make `sum`. */
function sumError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

/** The leading 26 bits, whose products are exact. */
export function highHalf(x: number): number {
  const scaled = x * (2 ** 27 + 1);
  return scaled - (scaled - x);
}

/** What rounding took from `a * b` to make `product`, if nothing overflows or underflows (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** `a + b` with its last bit set if it is inexact, so that rounding it again to fewer bits gives the right result. */
function sumRoundedToOdd(a: number, b: number): number {
  const sum = a + b;
  const error = sumError(a, b, sum);
  double[0] = sum;
  return Math.abs(error) > 0 && (doubleWords[0] & 1) === 0 ? nextafter(sum, error * Infinity) : sum;
}

function signedMantissa(x: number): { mantissa: bigint; exponent: number } {
  const { mantissa, exponent } = decompose(x);
  return { mantissa: x < 0 ? -mantissa : mantissa, exponent };
}

function fmaExactly(x: number, y: number, z: number): number {
  const [a, b, c] = [x, y, z].map(signedMantissa);
  const lowest = Math.min(a.exponent + b.exponent, c.exponent);
  const sum = ((a.mantissa * b.mantissa) << BigInt(a.exponent + b.exponent - lowest)) + (c.mantissa << BigInt(c.exponent - lowest));
  return sum < 0n ? -roundBinary(-sum, lowest, 53, -1074) : roundBinary(sum, lowest, 53, -1074);
}

export function isModerate(x: number): boolean {
  return Math.abs(x) > 1e-120 && Math.abs(x) < 1e120;
}

export function fma(x: number, y: number, z: number): number {
  const product = x * y;
  if (isModerate(x) && isModerate(y) && Math.abs(z) < 1e240) {
    const sum = product + z;
    return sum + sumRoundedToOdd(sumError(product, z, sum), productError(x, y, product));
  }
  if (x === 0 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return product + z;
  return Number.isFinite(z) ? fmaExactly(x, y, z) : z;
}

export function fmaf(x: number, y: number, z: number): number {
  return Math.fround(sumRoundedToOdd(x * y, z));
}

/** A power by repeated squaring in twice the precision. V8's own misses even `10 ** -5` by a bit. */
function integerPower(x: number, exponent: number): number {
  const count = Math.abs(exponent);
  let high = x;
  let low = 0;
  for (let bit = 30 - Math.clz32(count); bit >= 0; bit--) {
    const square = high * high;
    low = 2 * high * low + productError(high, high, square);
    high = square;
    if ((count >> bit) & 1) {
      high = square * x;
      low = low * x + productError(square, x, high);
    }
  }
  if (exponent > 0) return high + low;
  const inverse = 1 / high;
  const nearOne = inverse * high;
  return inverse + inverse * (1 - nearOne - productError(inverse, high, nearOne) - inverse * low);
}

export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  if (y !== 0 && Math.abs(y) <= 1024 && Number.isInteger(y)) {
    const precise = integerPower(x, y);
    if (Math.abs(precise) > 1e-270 && Math.abs(precise) < 1e270) return precise;
  }
  const power = x ** y;
  // JavaScript gives NaN for 1 to the power NaN, and for 1 or -1 to an infinite power.
  return Number.isNaN(power) && (x === 1 || (x === -1 && Math.abs(y) === Infinity)) ? 1 : power;
}

export function hypot(x: number, y: number): number {
  // Math.hypot is many times slower, so it is kept for squares that would overflow or underflow.
  if (!isModerate(x) || !isModerate(y)) return Math.hypot(x, y);
  const xx = x * x;
  const yy = y * y;
  const sum = xx + yy;
  const root = Math.sqrt(sum);
  const square = root * root;
  const lost = sum - square + sumError(xx, yy, sum) + productError(x, x, xx) + productError(y, y, yy) - productError(root, root, square);
  return root + lost / (2 * root);
}

/** `x - n * y` for the integer `n` nearest to `x / y`, the even one in a tie; and the sign and low three bits of `n`. */
export function nearestRemainder(x: number, y: number): [remainder: number, quotient: number] {
  const divisor = Math.abs(y);
  let rest = Math.abs(x) % (8 * divisor);
  let quotient = 0;
  for (let bit = 4; bit > 0; bit >>= 1) {
    if (rest >= bit * divisor) {
      rest -= bit * divisor;
      quotient += bit;
    }
  }
  if (rest > divisor - rest || (rest === divisor - rest && quotient % 2 === 1)) {
    rest -= divisor;
    quotient++;
  }
  return [isNegative(x) ? -rest : rest, (x < 0 === y < 0 ? quotient : -quotient) | 0];
}
