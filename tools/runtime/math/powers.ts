// Powers and roots.
import {
  decompose,
  highWord,
  magnitude,
  polynomial,
  roundedUp,
  scaled,
  truncated,
  twoTo,
  withHighWord,
} from "./doubles.ts";
import { EXP_SERIES } from "./exponentials.ts";

const LOG_SERIES = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];
const CBRT_START = [1.87595182427177, -1.8849797954337717, 1.6214297201053545];
const CBRT_END = [-0.758397934778766, 0.14599619288661245];

/** Constants as a short head and the rest: 2 / (3 ln 2), log₂ 1.5, log₂ e and ln 2. */
const FACTOR = { whole: 0.9617966939259756, high: 0.9617967009544373, low: -7.028461650952758e-9 };
const LOG2_OF_1_5 = { high: 0.5849624872207642, low: 1.350039202129749e-8 };
const LOG2E = { high: 1.4426950216293335, low: 1.9259629911266175e-8 };
const LN2 = { high: 0.6931471824645996, low: -1.904654299957768e-9 };

/** A number with more digits than a double has: the sum of two. */
interface Extended {
  readonly high: number;
  readonly low: number;
}

/** For an x within 2^-20 of 1. */
function log2NearOne(x: number): Extended {
  const t = x - 1;
  const u = LOG2E.high * t;
  const v = t * LOG2E.low - t * t * (0.5 - t * (1 / 3 - t * 0.25)) * Math.LOG2E;
  const high = truncated(u + v);
  return { high, low: v - (high - u) };
}

/** By the series in s = (m - centre) / (m + centre), where m is the significand and the centre is 1 or 1.5. */
function log2Extended(x: number): Extended {
  const { significand, exponent } = decompose(x);
  const halves = highWord(significand) >= 0x3ffbb67a;
  const m = halves ? significand / 2 : significand;
  const n = halves ? exponent + 1 : exponent;
  const isUpper = highWord(m) > 0x3ff3988e;
  const centre = isUpper ? 1.5 : 1;

  const inverse = 1 / (m + centre);
  const s = (m - centre) * inverse;
  const sHigh = truncated(s);
  const sumHigh = withHighWord(0, ((highWord(m) >> 1) | 0x20000000) + (isUpper ? 0xc0000 : 0x80000));
  const sLow = inverse * (m - centre - sHigh * sumHigh - sHigh * (m - (sumHigh - centre)));

  // The logarithm is FACTOR times s times t, where t = 3 + s² + r.
  const square = s * s;
  const r = square * square * polynomial(square, LOG_SERIES) + sLow * (sHigh + s);
  const tHigh = truncated(3 + sHigh * sHigh + r);
  const u = sHigh * tHigh;
  const v = sLow * tHigh + (r - (tHigh - 3 - sHigh * sHigh)) * s;
  const product = truncated(u + v);
  const head = FACTOR.high * product;
  const rest = FACTOR.low * product + (v - (product - u)) * FACTOR.whole + (isUpper ? LOG2_OF_1_5.low : 0);
  const offset = isUpper ? LOG2_OF_1_5.high : 0;
  const high = truncated(head + rest + offset + n);
  return { high, low: rest - (high - n - offset - head) };
}

/** Two to the power of `high + low`. */
function exp2Extended(high: number, low: number): number {
  const sum = low + high;
  if (sum > 1024 || (sum === 1024 && low + 8.008566259537294e-17 > sum - high)) return Infinity;
  if (sum < -1075 || (sum === -1075 && low <= sum - high)) return 0;
  const whole = magnitude(sum) > 0x3fe00000 ? Math.sign(sum) * Math.round(Math.abs(sum)) : 0;
  const t = truncated(low + (high - whole));
  const u = t * LN2.high;
  const v = (low - (t - (high - whole))) * Math.LN2 + t * LN2.low;
  const z = u + v;
  const w = v - (z - u);
  const c = z - z * z * polynomial(z * z, EXP_SERIES);
  // fdlibm subtracts the last term after dividing. Node 20 does it here, so 10 ** -5 is one bit under 1e-5.
  return scaled(1 - ((z * c) / (c - 2 - (w + z * w)) - z), whole);
}

/** For an x that is not negative. */
function positivePower(x: number, y: number): number {
  if (x === 1) return 1;
  const isHuge = magnitude(y) > 0x41e00000;
  const isFarFromOne = highWord(x) < 0x3fefffff || highWord(x) > 0x3ff00000;
  if (x === 0 || x === Infinity || magnitude(y) > 0x43f00000 || (isHuge && isFarFromOne))
    return x > 1 === y > 0 ? Infinity : 0;
  const { high, low } = isHuge ? log2NearOne(x) : log2Extended(x);
  const yHigh = truncated(y);
  return exp2Extended(yHigh * high, (y - yHigh) * high + y * low);
}

/** The commonest cases come first, in a function that is short enough for the host to inline. */
export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  return x === 2 && (y & 1023) === y ? twoTo(y) : anyPower(x, y);
}

function anyPower(x: number, y: number): number {
  if (y === 0) return 1;
  if (y === 1) return x;
  if (y === -1) return 1 / x;
  const size = Math.abs(x);
  if (Number.isNaN(x) || Number.isNaN(y) || (size === 1 && !Number.isFinite(y))) return Number.NaN;
  if (highWord(x) >= 0) return y === 0.5 ? Math.sqrt(x) : positivePower(x, y);
  if (Math.floor(y) !== y && size !== 0 && size !== Infinity) return Number.NaN;
  return Math.abs(y % 2) === 1 ? -positivePower(size, y) : positivePower(size, y);
}

export function cbrt(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  // A third of the high word is a guess good to 5 bits. A polynomial makes that 23, and Newton's method 53.
  const size = Math.abs(x);
  const isSubnormal = magnitude(x) < 0x00100000;
  const third = Math.floor(highWord(isSubnormal ? size * twoTo(54) : size) / 3);
  const guess = withHighWord(0, third + (isSubnormal ? 696219795 : 715094163));
  const r = guess * guess * (guess / size);
  const better = guess * (polynomial(r, CBRT_START) + r * r * r * polynomial(r, CBRT_END));
  const t = roundedUp(better);
  const quotient = size / (t * t);
  return Math.sign(x) * (t + t * ((quotient - t) / (t + t + quotient)));
}

/** Divides by the largest first, so that no square overflows, and adds by Kahan's method. */
export function hypot(values: readonly number[]): number {
  const sizes = values.map(Math.abs);
  if (sizes.includes(Infinity)) return Infinity;
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (largest === 0) return 0;
  let sum = 0;
  let lost = 0;
  for (const size of sizes) {
    const term = (size / largest) * (size / largest) - lost;
    lost = sum + term - sum - term;
    sum += term;
  }
  return Math.sqrt(sum) * largest;
}
