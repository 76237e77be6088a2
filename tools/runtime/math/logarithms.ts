// The logarithms, and the inverse hyperbolic functions.
//
// Each writes x as 2^k (1 + f), with 1 + f near 1. With s = f / (2 + f), ln(1 + f) is 2s + 2s³/3 + 2s⁵/5 + …
import { decompose, highWord, LN2_HIGH, LN2_LOW, magnitude, polynomial, truncated } from "./doubles.ts";

const SERIES = [
  0.6666666666666735, 0.3999999999940942, 0.2857142874366239, 0.22222198432149784, 0.1818357216161805,
  0.15313837699209373, 0.14798198605116586,
];
const ODD_TERMS = SERIES.filter((_, index) => index % 2 === 0);
const EVEN_TERMS = SERIES.filter((_, index) => index % 2 === 1);

/** The high word from which a significand is over √2, and is halved. */
const OVER_ROOT_TWO = 0x3ff6a09c;

const LOG2E_HIGH = 1.4426950407214463;
const LOG2E_LOW = 1.6751713164886512e-10;
const LOG10_2_HIGH = 0.30102999566361177;
const LOG10_2_LOW = 3.694239077158931e-13;

/** The series after its first term, divided by s. */
function tail(s: number): number {
  const z = s * s;
  const w = z * z;
  return z * polynomial(w, ODD_TERMS) + w * polynomial(w, EVEN_TERMS);
}

/** Any logarithm of what is not positive and finite. */
function extremeLog(x: number): number {
  if (x === 0) return -Infinity;
  return x > 0 ? x : Number.NaN;
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return extremeLog(x);
  const { significand, exponent } = decompose(x);
  const high = highWord(significand);
  const k = high < OVER_ROOT_TWO ? exponent : exponent + 1;
  const f = (high < OVER_ROOT_TWO ? significand : significand / 2) - 1;
  if (high === 0x3ff00000 || high >= 0x3ffffffe)
    return k * LN2_HIGH - (f * f * (0.5 - (1 / 3) * f) - k * LN2_LOW - f);
  const s = f / (2 + f);
  if (high < 0x3ff6147a || high > 0x3ff6b851) return k * LN2_HIGH - (s * (f - tail(s)) - k * LN2_LOW - f);
  const halfSquare = 0.5 * f * f;
  return k * LN2_HIGH - (halfSquare - (s * (halfSquare + tail(s)) + k * LN2_LOW) - f);
}

export function log2(x: number): number {
  if (!(x > 0 && x < Infinity)) return extremeLog(x);
  const { significand, exponent } = decompose(x);
  const halves = highWord(significand) >= OVER_ROOT_TWO;
  const k = halves ? exponent + 1 : exponent;
  const f = (halves ? significand / 2 : significand) - 1;
  const s = f / (2 + f);
  const halfSquare = 0.5 * f * f;
  const high = truncated(f - halfSquare);
  const low = f - high - halfSquare + s * (halfSquare + tail(s));
  const sum = k + high * LOG2E_HIGH;
  return (low + high) * LOG2E_LOW + low * LOG2E_HIGH + (k - sum + high * LOG2E_HIGH) + sum;
}

export function log10(x: number): number {
  if (!(x > 0 && x < Infinity)) return extremeLog(x);
  const { significand, exponent } = decompose(x);
  const k = exponent < 0 ? exponent + 1 : exponent;
  return k * LOG10_2_LOW + Math.LOG10E * log(exponent < 0 ? significand / 2 : significand) + k * LOG10_2_HIGH;
}

/** k ln 2 + ln(1 + f) + `correction`. */
function log1pReduced(k: number, f: number, correction: number, isTiny: boolean): number {
  const halfSquare = 0.5 * f * f;
  const low = k * LN2_LOW + correction;
  if (isTiny) return k * LN2_HIGH - (halfSquare * (1 - (2 / 3) * f) - low - f);
  const s = f / (2 + f);
  return k * LN2_HIGH - (halfSquare - (s * (halfSquare + s * s * polynomial(s * s, SERIES)) + low) - f);
}

export function log1p(x: number): number {
  if (!(x > -1 && x < Infinity)) return extremeLog(1 + x);
  const size = magnitude(x);
  if (size < 0x3e200000) return size < 0x3c900000 ? x : x - x * x * 0.5;
  if (size < (x > 0 ? 0x3fda827a : 0x3fd2bec5)) return log1pReduced(0, x, 0, false);
  const isHuge = size >= 0x43400000;
  const sum = isHuge ? x : 1 + x;
  const { significand, exponent } = decompose(sum);
  // What rounding 1 + x has lost.
  const lost = exponent > 0 ? 1 - (sum - x) : x - (sum - 1);
  const correction = isHuge ? 0 : lost / sum;
  const high = highWord(significand);
  return high < 0x3ff6a09e
    ? log1pReduced(exponent, significand - 1, correction, high === 0x3ff00000)
    : log1pReduced(exponent + 1, significand / 2 - 1, correction, high > 0x3ffffffc);
}

export function asinh(x: number): number {
  const range = magnitude(x);
  const size = Math.abs(x);
  if (range < 0x3e300000) return x;
  if (range > 0x41b00000) return Math.sign(x) * (log(size) + Math.LN2);
  const root = Math.sqrt(x * x + 1);
  if (range > 0x40000000) return Math.sign(x) * log(2 * size + 1 / (root + size));
  return Math.sign(x) * log1p(size + (x * x) / (1 + root));
}

export function acosh(x: number): number {
  if (!(x >= 1)) return Number.NaN;
  if (magnitude(x) >= 0x41b00000) return log(x) + Math.LN2;
  if (magnitude(x) > 0x40000000) return log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
  const t = x - 1;
  return log1p(t + Math.sqrt(2 * t + t * t));
}

export function atanh(x: number): number {
  const size = Math.abs(x);
  if (!(size <= 1)) return Number.NaN;
  if (magnitude(x) < 0x3e300000) return x;
  const twice = size + size;
  return Math.sign(x) * 0.5 * log1p(size < 0.5 ? twice + (twice * size) / (1 - size) : twice / (1 - size));
}
