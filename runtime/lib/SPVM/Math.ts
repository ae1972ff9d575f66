import { floatResults, INT_MIN, type Ref, type Str } from "#runtime";
import { defined } from "../support/checks";
import * as complex from "../support/complex-functions";
import { copysign, exponentOf, hypot, isNegative, ldexp, nearestRemainder, nextafter, nextafterf, pow, SMALLEST_NORMAL } from "../support/float-parts";
import { erf, erfc, lgamma, tgamma } from "../support/special-functions";

export * from "../support/complex-functions";
export { fma, fmaf } from "../support/float-parts";
export { copysign, erf, erfc, hypot, ldexp, lgamma, nextafter, nextafterf, pow, tgamma };

// These builtins treat zeros, infinities and NaN as C does, and V8 inlines them.
export const {
  sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh, exp, expm1, log, log10, log2, log1p, sqrt, cbrt, ceil,
  floor, trunc, abs: fabs,
} = Math;

// The values of glibc on x86-64.
export const FE_TONEAREST = (): number => 0;
export const FE_DOWNWARD = (): number => 0x400;
export const FE_UPWARD = (): number => 0x800;
export const FE_TOWARDZERO = (): number => 0xc00;
export const FP_NAN = (): number => 0;
export const FP_INFINITE = (): number => 1;
export const FP_ZERO = (): number => 2;
const FP_SUBNORMAL = 3;
const FP_NORMAL = 4;
export const FP_ILOGB0 = (): number => INT_MIN;
export const FP_ILOGBNAN = (): number => INT_MIN;
export const INFINITY = (): number => Infinity;
export const NAN = (): number => NaN;

export function nan(string: Str | null): number {
  defined(string, "$string");
  return NaN;
}

export function exp2(x: number): number {
  return 2 ** x;
}

export function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

const ROUNDINGS = new Map([[FE_TONEAREST(), roundToEven], [FE_DOWNWARD(), floor], [FE_UPWARD(), ceil], [FE_TOWARDZERO(), trunc]]);
let rounding = roundToEven;

export function fesetround(mode: number): number {
  const chosen = ROUNDINGS.get(mode);
  if (chosen === undefined) return 1;
  rounding = chosen;
  return 0;
}

export function nearbyint(x: number): number {
  return rounding(x);
}

export function fmax(x: number, y: number): number {
  if (Number.isNaN(x)) return y;
  return Number.isNaN(y) ? x : Math.max(x, y);
}

export function fmin(x: number, y: number): number {
  if (Number.isNaN(x)) return y;
  return Number.isNaN(y) ? x : Math.min(x, y);
}

export function fdim(x: number, y: number): number {
  return x <= y ? 0 : x - y;
}

export function fmod(x: number, y: number): number {
  return x % y;
}

export function remainder(x: number, y: number): number {
  return nearestRemainder(x, y)[0];
}

export function remquo(x: number, y: number, quotientRef: Ref | null): number {
  const [rest, quotient] = nearestRemainder(x, y);
  defined(quotientRef, "$quo_ref")[0] = quotient;
  return rest;
}

export function modf(x: number, wholeRef: Ref | null): number {
  defined(wholeRef, "$intpart_ref")[0] = trunc(x);
  return Math.abs(x) === Infinity ? copysign(0, x) : x % 1;
}

export function frexp(x: number, exponentRef: Ref | null): number {
  const exponent = x === 0 || !Number.isFinite(x) ? 0 : exponentOf(x) + 1;
  defined(exponentRef, "$exp_ref")[0] = exponent;
  return ldexp(x, -exponent);
}

export function scalbln(x: number, exponent: bigint): number {
  return ldexp(x, Number(exponent));
}

export function logb(x: number): number {
  if (x === 0) return -Infinity;
  return Number.isFinite(x) ? exponentOf(x) : Math.abs(x);
}

export function ilogb(x: number): number {
  if (x === 0 || Number.isNaN(x)) return INT_MIN;
  return Number.isFinite(x) ? exponentOf(x) : ~INT_MIN;
}

function classify(x: number, smallestNormal: number): number {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? FP_NAN() : FP_INFINITE();
  if (x === 0) return FP_ZERO();
  return Math.abs(x) < smallestNormal ? FP_SUBNORMAL : FP_NORMAL;
}

export const fpclassify = (x: number): number => classify(x, SMALLEST_NORMAL);
export const fpclassifyf = (x: number): number => classify(x, 2 ** -126);
export const signbit = (x: number): number => (isNegative(x) ? 1 : 0);
export const isinf = (x: number): number => (Math.abs(x) === Infinity ? Math.sign(x) | 0 : 0);

// These give a float for a float without rounding.
export {
  ceil as ceilf, floor as floorf, trunc as truncf, round as roundf, nearbyint as nearbyintf, fabs as fabsf, copysign as copysignf,
  fmax as fmaxf, fmin as fminf, fmod as fmodf, remainder as remainderf, remquo as remquof, modf as modff, frexp as frexpf,
  logb as logbf, ilogb as ilogbf, nan as nanf, signbit as signbitf, isinf as isinff, INFINITY as INFINITYF, INFINITY as HUGE_VAL,
  INFINITY as HUGE_VALF, NAN as NANF,
};

// The other float forms round the double result. Each is a function of its own, so that V8 inlines the right callee.
const { fround } = Math;
export const sinf = (x: number): number => fround(sin(x));
export const cosf = (x: number): number => fround(cos(x));
export const tanf = (x: number): number => fround(tan(x));
export const asinf = (x: number): number => fround(asin(x));
export const acosf = (x: number): number => fround(acos(x));
export const atanf = (x: number): number => fround(atan(x));
export const sinhf = (x: number): number => fround(sinh(x));
export const coshf = (x: number): number => fround(cosh(x));
export const tanhf = (x: number): number => fround(tanh(x));
export const asinhf = (x: number): number => fround(asinh(x));
export const acoshf = (x: number): number => fround(acosh(x));
export const atanhf = (x: number): number => fround(atanh(x));
export const expf = (x: number): number => fround(exp(x));
export const expm1f = (x: number): number => fround(expm1(x));
export const logf = (x: number): number => fround(log(x));
export const log10f = (x: number): number => fround(log10(x));
export const log2f = (x: number): number => fround(log2(x));
export const log1pf = (x: number): number => fround(log1p(x));
export const sqrtf = (x: number): number => fround(sqrt(x));
export const cbrtf = (x: number): number => fround(cbrt(x));
export const exp2f = (x: number): number => fround(exp2(x));
export const erff = (x: number): number => fround(erf(x));
export const erfcf = (x: number): number => fround(erfc(x));
export const tgammaf = (x: number): number => fround(tgamma(x));
export const lgammaf = (x: number): number => fround(lgamma(x));
export const atan2f = (x: number, y: number): number => fround(atan2(x, y));
export const powf = (x: number, y: number): number => fround(pow(x, y));
export const hypotf = (x: number, y: number): number => fround(hypot(x, y));
export const fdimf = (x: number, y: number): number => fround(fdim(x, y));
export const ldexpf = (x: number, y: number): number => fround(ldexp(x, y));
export const scalblnf = (x: number, exponent: bigint): number => fround(scalbln(x, exponent));

export { ldexp as scalbn, ldexpf as scalbnf, nextafter as nexttoward, nextafterf as nexttowardf };

type ComplexFunction = (x1: number, y1: number, x2: number, y2: number) => void;

function forFloats(forDoubles: ComplexFunction): ComplexFunction {
  return (x1, y1, x2, y2) => {
    forDoubles(x1, y1, x2, y2);
    floatResults[0] = fround(floatResults[0]);
    floatResults[1] = fround(floatResults[1]);
  };
}

export const cdivf = forFloats(complex.cdiv);
export const cpowf = forFloats(complex.cpow);
export const csinf = forFloats(complex.csin);
export const ccosf = forFloats(complex.ccos);
export const ctanf = forFloats(complex.ctan);
export const casinf = forFloats(complex.casin);
export const cacosf = forFloats(complex.cacos);
export const catanf = forFloats(complex.catan);
export const csinhf = forFloats(complex.csinh);
export const ccoshf = forFloats(complex.ccosh);
export const ctanhf = forFloats(complex.ctanh);
export const casinhf = forFloats(complex.casinh);
export const cacoshf = forFloats(complex.cacosh);
export const catanhf = forFloats(complex.catanh);
export const cexpf = forFloats(complex.cexp);
export const clogf = forFloats(complex.clog);
export const csqrtf = forFloats(complex.csqrt);
