// The exponential and the hyperbolic functions.
import { LN2_HIGH, LN2_LOW, magnitude, polynomial, scaled, twoTo } from "./doubles.ts";

/** Beyond these, exp and cosh do not fit in a double. */
const EXP_OVERFLOW = 709.782712893384;
const EXP_UNDERFLOW = -745.1332191019411;
const COSH_OVERFLOW = 710.4758600739439;

/** Approximates (r (e^r + 1) / (e^r - 1) - 2) / r² as a function of r². */
export const EXP_SERIES = [
  0.16666666666666602, -0.0027777777777015593, 0.00006613756321437934, -0.0000016533902205465252,
  4.1381367970572385e-8,
];
const EXPM1_SERIES = [
  1, -0.03333333333333313, 0.0015873015872548146, -0.0000793650757867488, 0.000004008217827329362,
  -2.0109921818362437e-7,
];

/** The k for which x - k ln 2 is nearest to zero. Then e^x is 2^k times the exponential of that small rest. */
function doublingsIn(x: number): number {
  const size = magnitude(x);
  if (size <= 0x3fd62e42) return 0;
  return size < 0x3ff0a2b2 ? Math.sign(x) : Math.trunc(Math.LOG2E * x + (x < 0 ? -0.5 : 0.5));
}

export function exp(x: number): number {
  if (!(x <= EXP_OVERFLOW)) return x * Infinity;
  if (x < EXP_UNDERFLOW) return 0;
  if (x === 1) return Math.E;
  if (magnitude(x) < 0x3e300000) return 1 + x;
  const k = doublingsIn(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const c = r - r * r * polynomial(r * r, EXP_SERIES);
  return scaled(1 - (low - (r * c) / (2 - c) - high), k);
}

export function expm1(x: number): number {
  if (!(x <= EXP_OVERFLOW)) return x * Infinity;
  if (x < 0 && magnitude(x) >= 0x4043687a) return -1;
  if (magnitude(x) < 0x3c900000) return x;
  const k = doublingsIn(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const halfSquare = r * (0.5 * r);
  const series = polynomial(halfSquare, EXPM1_SERIES);
  const t = 3 - series * (0.5 * r);
  const ratio = halfSquare * ((series - t) / (6 - r * t));
  if (k === 0) return r - (r * ratio - halfSquare);

  // e^r - 1 is r - error. Each range subtracts the 1 where that loses least.
  const lost = high - r - low;
  const error = r * (ratio - lost) - lost - halfSquare;
  if (k === -1) return 0.5 * (r - error) - 0.5;
  if (k === 1) return r < -0.25 ? -2 * (error - (r + 0.5)) : 1 + 2 * (r - error);
  if (k < 0 || k > 56) return scaled(1 - (error - r), k) - 1;
  return scaled(k < 20 ? 1 - twoTo(-k) - (error - r) : r - (error + twoTo(-k)) + 1, k);
}

/** Half of e^x, also where e^x itself is too large. */
function halfExp(x: number): number {
  if (magnitude(x) < 0x40862e42) return 0.5 * exp(x);
  if (!(x <= COSH_OVERFLOW)) return x * Infinity;
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export function sinh(x: number): number {
  const size = Math.abs(x);
  if (magnitude(x) < 0x3e300000) return x;
  if (!(size < 22)) return Math.sign(x) * halfExp(size);
  const t = expm1(size);
  return Math.sign(x) * 0.5 * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1));
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (!(size < 22)) return halfExp(size);
  if (magnitude(x) >= 0x3fd62e43) return 0.5 * exp(size) + 0.5 / exp(size);
  const t = expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export function tanh(x: number): number {
  const size = Math.abs(x);
  if (magnitude(x) < 0x3e300000) return x;
  if (!(size < 22)) return Math.sign(x);
  const t = expm1(size >= 1 ? 2 * size : -2 * size);
  return Math.sign(x) * (size >= 1 ? 1 - 2 / (t + 2) : -t / (t + 2));
}
