// The functions of C's complex.h, with its branch cuts and signed zeros. Each takes the parts `x` and `y` of x + yi,
// and leaves its result in `floatResults`. The inverse functions follow Kahan's "Branch Cuts for Complex Elementary Functions".
import { floatResults } from "#runtime";
import { copysign, exponentOf, hypot, isModerate, ldexp, productError } from "./float-parts";

/** Beyond this, 1 is lost beside the number's square, and that square may overflow. */
const HUGE = 1e150;

function result(re: number, im: number): void {
  floatResults[0] = re;
  floatResults[1] = im;
}

/** `-i * f(i * z)`, which turns a hyperbolic function into its circular twin. */
function rotated(hyperbolic: (x: number, y: number) => void, x: number, y: number): void {
  hyperbolic(-y, x);
  result(floatResults[1], -floatResults[0]);
}

/** A product in which an exact zero stays zero, even beside infinity. */
function times(size: number, factor: number): number {
  return factor === 0 ? factor * copysign(1, size) : size * factor;
}

function largerPart(x: number, y: number): number {
  return Math.max(Math.abs(x), Math.abs(y));
}

function scaleOf(x: number, y: number): number {
  const larger = largerPart(x, y);
  return isModerate(larger) || larger === 0 || !Number.isFinite(larger) ? 0 : exponentOf(larger);
}

export function cdiv(x1: number, y1: number, x2: number, y2: number): void {
  const top = scaleOf(x1, y1);
  const bottom = scaleOf(x2, y2);
  const a = ldexp(x1, -top);
  const b = ldexp(y1, -top);
  const c = ldexp(x2, -bottom);
  const d = ldexp(y2, -bottom);
  const norm = c * c + d * d;
  result(ldexp((a * c + b * d) / norm, top - bottom), ldexp((b * c - a * d) / norm, top - bottom));
}

export function csqrt(x: number, y: number): void {
  if (Math.abs(y) === Infinity) return result(Infinity, y);
  if (x === 0 && y === 0) return result(0, y);
  const half = scaleOf(x, y) >> 1;
  const scaledX = Math.abs(ldexp(x, -2 * half));
  const larger = ldexp(Math.sqrt((scaledX + hypot(scaledX, ldexp(y, -2 * half))) / 2), half);
  const smaller = Math.abs(y) / (2 * larger);
  return x >= 0 ? result(larger, copysign(smaller, y)) : result(smaller, copysign(larger, y));
}

/** `log(|z|)`, keeping its precision near the unit circle and its range at the extremes. */
function logModulus(x: number, y: number): number {
  const larger = largerPart(x, y);
  if (larger > 0.5 && larger < 2) {
    const smaller = Math.min(Math.abs(x), Math.abs(y));
    const lost = productError(larger, larger, larger * larger) + productError(smaller, smaller, smaller * smaller);
    return Math.log1p(larger * larger - 1 + smaller * smaller + lost) / 2;
  }
  const scale = scaleOf(x, y);
  return Math.log(hypot(ldexp(x, -scale), ldexp(y, -scale))) + scale * Math.LN2;
}

export function clog(x: number, y: number): void {
  result(logModulus(x, y), Math.atan2(y, x));
}

export function cexp(x: number, y: number): void {
  if (x === -Infinity && !Number.isFinite(y)) return result(0, 0);
  // In two factors when exp(x) alone might overflow.
  const extra = x > 700 ? Math.exp(x / 2) : 1;
  const size = x > 700 ? extra : Math.exp(x);
  return result(size * Math.cos(y) * extra, y === 0 ? y : size * Math.sin(y) * extra);
}

export function cpow(x: number, y: number, powerX: number, powerY: number): void {
  if (powerX === 0 && powerY === 0) return result(1, 0);
  const logSize = logModulus(x, y);
  const angle = Math.atan2(y, x);
  return cexp(times(logSize, powerX) - powerY * angle, times(logSize, powerY) + powerX * angle);
}

export function csinh(x: number, y: number): void {
  result(times(Math.cos(y), Math.sinh(x)), times(Math.cosh(x), Math.sin(y)));
}

export function ccosh(x: number, y: number): void {
  result(Math.cosh(x) * Math.cos(y), x === 0 ? times(Math.sin(y), x) : times(Math.sinh(x), Math.sin(y)));
}

export function ctanh(x: number, y: number): void {
  const sin = Math.sin(y);
  const cos = Math.cos(y);
  if (Math.abs(x) > 25) return result(Math.sign(x), 4 * sin * cos * Math.exp(-2 * Math.abs(x)));
  const sinh = Math.sinh(x);
  const norm = sinh * sinh + cos * cos;
  return result((sinh * Math.cosh(x)) / norm, (sin * cos) / norm);
}

export function csin(x: number, y: number): void {
  rotated(csinh, x, y);
}

export function ccos(x: number, y: number): void {
  ccosh(-y, x);
}

export function ctan(x: number, y: number): void {
  rotated(ctanh, x, y);
}

function root(x: number, y: number): [re: number, im: number] {
  csqrt(x, y);
  return [floatResults[0], floatResults[1]];
}

export function casin(x: number, y: number): void {
  if (largerPart(x, y) > HUGE) return result(Math.atan2(x, Math.abs(y)), copysign(logModulus(x, y) + Math.LN2, y));
  const [a, b] = root(1 - x, -y);
  const [c, d] = root(1 + x, y);
  return result(Math.atan2(x, a * c - b * d), Math.asinh(a * d - b * c));
}

export function cacos(x: number, y: number): void {
  if (largerPart(x, y) > HUGE) return result(Math.atan2(Math.abs(y), x), -copysign(logModulus(x, y) + Math.LN2, y));
  const [a, b] = root(1 - x, -y);
  const [c, d] = root(1 + x, y);
  return result(2 * Math.atan2(a, c), Math.asinh(c * b - d * a));
}

export function casinh(x: number, y: number): void {
  rotated(casin, x, y);
}

export function cacosh(x: number, y: number): void {
  cacos(x, y);
  result(Math.abs(floatResults[1]), copysign(floatResults[0], y));
}

export function catanh(x: number, y: number): void {
  const size = Math.abs(x);
  if (largerPart(x, y) > HUGE) {
    const modulus = hypot(x, y);
    return result(modulus === Infinity ? copysign(0, x) : x / modulus / modulus, copysign(Math.PI / 2, y));
  }
  const re = size === 1 && Math.abs(y) < 1 / HUGE ? (Math.LN2 - Math.log(Math.abs(y))) / 2 : Math.log1p((4 * size) / ((1 - size) ** 2 + y * y)) / 4;
  return result(copysign(re, x), Math.atan2(2 * y, (1 - size) * (1 + size) - y * y) / 2);
}

export function catan(x: number, y: number): void {
  rotated(catanh, x, y);
}
