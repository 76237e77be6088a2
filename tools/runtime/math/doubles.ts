// What the functions in this folder share: the bits of a double, and polynomials.
//
// JavaScript leaves the last digits of `sin`, `exp`, `**` and their like to the engine, and engines differ. So we
// compute them from + - * / and `sqrt`, which IEEE 754 defines exactly. The methods and coefficients are those of
// Sun's fdlibm, and the results are Node 20's on x64, bit for bit. Saved runs rely on that: the order of the
// operations decides how they round, so do not rearrange a formula.

const bits = new DataView(new ArrayBuffer(8));

/** The sign, the exponent and the first 20 bits of the fraction. */
export function highWord(x: number): number {
  bits.setFloat64(0, x, true);
  return bits.getInt32(4, true);
}

/** The high word without the sign. It grows with the size of `x`, so a comparison tests for a range. */
export function magnitude(x: number): number {
  return highWord(x) & 0x7fffffff;
}

export function withHighWord(x: number, high: number): number {
  bits.setFloat64(0, x, true);
  bits.setInt32(4, high, true);
  return bits.getFloat64(0, true);
}

/** With its low word cleared. The product of two such numbers is exact. */
export function truncated(x: number): number {
  bits.setFloat64(0, x, true);
  bits.setInt32(0, 0, true);
  return bits.getFloat64(0, true);
}

/** A number of 23 bits that is just over the positive `x`. Its square is exact. */
export function roundedUp(x: number): number {
  bits.setFloat64(0, x, true);
  const low = bits.getUint32(0, true) + 0x80000000;
  if (low > 0xffffffff) bits.setInt32(4, bits.getInt32(4, true) + 1, true);
  bits.setInt32(0, low & 0xc0000000, true);
  return bits.getFloat64(0, true);
}

/** For exponents from -1022 to 1023. */
export function twoTo(exponent: number): number {
  return withHighWord(0, (exponent + 1023) << 20);
}

/** `x` times two to the `exponent`, rounded once even if it is subnormal. `x` must be near 1. */
export function scaled(x: number, exponent: number): number {
  const half = exponent >> 1;
  return x * twoTo(half) * twoTo(exponent - half);
}

/** A positive, finite `x` as a significand in [1, 2) and an exponent of two. */
export function decompose(x: number): { significand: number; exponent: number } {
  const shift = highWord(x) < 0x00100000 ? 54 : 0;
  const normal = shift === 0 ? x : x * twoTo(shift);
  const high = highWord(normal);
  return {
    significand: withHighWord(normal, (high & 0xfffff) | 0x3ff00000),
    exponent: (high >> 20) - 1023 - shift,
  };
}

/** By Horner's rule. The constant term comes first. */
export function polynomial(x: number, coefficients: readonly number[]): number {
  let sum = coefficients[coefficients.length - 1];
  for (let index = coefficients.length - 2; index >= 0; index--) sum = coefficients[index] + x * sum;
  return sum;
}

/** The logarithm of two in two parts. The first ends in zeros, so its product with an exponent is exact. */
export const LN2_HIGH = 0.6931471803691238;
export const LN2_LOW = 1.9082149292705877e-10;
