// The error and gamma functions, from their series and continued fractions.
import { copysign, highHalf } from "./float-parts";

const TWO_OVER_ROOT_PI = 1.1283791670955126;
const ROOT_TWO_PI = 2.5066282746310007;
const LOG_ROOT_TWO_PI = 0.9189385332046728;
const ONE_MINUS_EULER_GAMMA = 0.42278433509846713;

/** The Bernoulli numbers B2, B4 and so on. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];

/** From here on, those terms of Stirling's series give every bit. */
const STIRLING_FROM = 12;

/** The Taylor series of erf, for |x| up to 1. */
function erfSeries(x: number): number {
  let sum = 0;
  for (let n = 20; n >= 1; n--) sum = ((-x * x) / n) * (1 / (2 * n + 1) + sum);
  return TWO_OVER_ROOT_PI * (x + x * sum);
}

/** The continued fraction of erfc, for x from 0.5. It needs more terms the smaller x is. */
function erfcFraction(x: number): number {
  if (x > 28) return 0;
  const twiceSquare = 2 * x * x;
  let tail = 0;
  for (let n = Math.ceil(10 + 220 / twiceSquare); n >= 1; n--) tail = (2 * n * (2 * n - 1)) / (twiceSquare + 4 * n + 1 - tail);
  // Rounding x * x would be magnified by exp, so its exact part is taken separately.
  const high = highHalf(x);
  return ((TWO_OVER_ROOT_PI * x) / (twiceSquare + 1 - tail)) * Math.exp((high - x) * (high + x)) * Math.exp(-high * high);
}

export function erf(x: number): number {
  if (x === 0) return x;
  return Math.abs(x) > 1 ? Math.sign(x) * (1 - erfcFraction(Math.abs(x))) : erfSeries(x);
}

export function erfc(x: number): number {
  return x > 0.5 ? erfcFraction(x) : 1 - erf(x);
}

/** `zeta(s) - 1`, by Euler-Maclaurin summation. */
function zetaMinusOne(s: number): number {
  const cut = 16;
  let sum = cut ** (1 - s) / (s - 1) + cut ** -s / 2;
  let factor = (s * cut ** (-s - 1)) / 2;
  for (const [i, bernoulli] of BERNOULLI.entries()) {
    sum += bernoulli * factor;
    factor *= ((s + 2 * i + 1) * (s + 2 * i + 2)) / ((2 * i + 3) * (2 * i + 4) * cut * cut);
  }
  for (let n = cut - 1; n >= 2; n--) sum += n ** -s;
  return sum;
}

let logGammaTerms: number[] | undefined;

/** `log(gamma(2 + z))` for |z| up to 0.5. */
function logGammaNearTwo(z: number): number {
  logGammaTerms ??= Array.from({ length: 28 }, (_, i) => zetaMinusOne(i + 2) / (i + 2));
  let sum = 0;
  for (let i = logGammaTerms.length - 1; i >= 0; i--) sum = logGammaTerms[i] - z * sum;
  return z * (ONE_MINUS_EULER_GAMMA + z * sum);
}

/** What Stirling's formula leaves out of `log(gamma(x))`. */
function stirlingCorrection(x: number): number {
  let sum = 0;
  for (let n = BERNOULLI.length; n >= 1; n--) sum = BERNOULLI[n - 1] / (2 * n * (2 * n - 1)) + sum / (x * x);
  return sum / x;
}

/** `sin(pi * x)`, reduced exactly before pi is rounded into it. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return Math.sin(Math.PI * (x - nearest)) * (nearest % 2 === 0 ? 1 : -1);
}

/** Steps to a number near 2 with gamma(x + 1) = x * gamma(x). */
function gammaByRecurrence(x: number): number {
  const nearest = Math.round(x);
  const z = x - nearest;
  let product = 1;
  for (let k = Math.min(nearest, 2); k < Math.max(nearest, 2); k++) product *= z + k;
  const nearTwo = Math.exp(logGammaNearTwo(z));
  return nearest >= 2 ? nearTwo * product : nearTwo / product;
}

const factorials = [1n];

function factorial(n: number): number {
  for (let k = factorials.length; k <= n; k++) factorials.push(factorials[k - 1] * BigInt(k));
  return Number(factorials[n]);
}

export function tgamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x >= 172) return Infinity;
  if (Number.isInteger(x)) return x > 0 ? factorial(x - 1) : NaN;
  if (!Number.isFinite(x)) return NaN;
  if (Math.abs(x) < STIRLING_FROM) return gammaByRecurrence(x);
  if (x < -200) return copysign(0, sinPi(x));
  // Gamma of the magnitude is `root * rest`, in two factors because it may overflow when the result does not.
  const magnitude = Math.abs(x);
  const root = magnitude ** (magnitude / 2 - 0.25);
  const rest = root * Math.exp(-magnitude) * ROOT_TWO_PI * Math.exp(stirlingCorrection(magnitude));
  return x > 0 ? root * rest : Math.PI / (sinPi(x) * magnitude * rest) / root;
}

export function lgamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x >= STIRLING_FROM) return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5 + stirlingCorrection(x));
  if (x <= -STIRLING_FROM) return Math.log(Math.PI / Math.abs(x * sinPi(x))) - lgamma(-x);
  if (x > 2.5 || x < -0.5) return Math.log(Math.abs(gammaByRecurrence(x)));
  if (x >= 1.5) return logGammaNearTwo(x - 2);
  if (x >= 0.5) return logGammaNearTwo(x - 1) - Math.log1p(x - 1);
  return logGammaNearTwo(x) - Math.log1p(x) - Math.log(Math.abs(x));
}
