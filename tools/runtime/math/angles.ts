// Takes whole quarter turns off an angle. What is left can be tiny, so that needs far more digits of π than a double has.
import { decompose, magnitude, scaled, twoTo } from "./doubles.ts";

/** The angle is `quarters` times π/2, plus `high + low`, which is at most π/4 in size. */
export interface Reduced {
  readonly quarters: number;
  readonly high: number;
  readonly low: number;
}

/** π/2 in pieces of 33 bits, each with all that comes after it. */
const PIECES = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21];
const RESTS = [6.077100506506192e-11, 2.0222662487959506e-21, 8.4784276603689e-32];

/** π/2 in pieces of 24 bits. */
const SHORT_PIECES = [
  1.570796251296997, 7.549789415861596e-8, 5.390302529957765e-15, 3.282003415807913e-22,
  1.270655753080676e-29,
];

/** The fraction of 2/π, in hexadecimal. */
const TWO_OVER_PI =
  "a2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abdebbc561b7246e3a424dd2e006492eea09d1921c" +
  "fe1deb1cb129a73ee88235f52ebb4484e99c7026b45f7e413991d639835339f49c845f8bbdf9283b1ff897ffde05980f" +
  "ef2f118b5a0a6d1f6d367ecf27cb09b74f463f669e5fea2d7527bac7ebe5f17b3d0739f78a5292ea6bfb5fb11f8d5d08" +
  "56033046fc7b6babf0cfbc209af4361da9e3";

/** Cody and Waite's method: subtracts one more piece whenever the last one cancelled too many bits. */
function reduceModerate(x: number): Reduced {
  const size = magnitude(x);
  const quarters = size < 0x4002d97c ? 1 : Math.trunc(x * 0.6366197723675814 + 0.5);
  let head = x - quarters * PIECES[0];
  let rest = quarters * RESTS[0];
  const cancelled = (): number => (size >> 20) - (magnitude(head - rest) >> 20);
  if (size === 0x3ff921fb) [head, rest] = [head - PIECES[1], RESTS[1]];
  else if (size >= 0x4002d97c && (quarters >= 32 || size === magnitude(quarters * (Math.PI / 2)))) {
    for (let piece = 1; piece < 3 && cancelled() > 33 * piece - 17; piece++) {
      const [before, part] = [head, quarters * PIECES[piece]];
      head = before - part;
      rest = quarters * RESTS[piece] - (before - head - part);
    }
  }
  return { quarters, high: head - rest, low: head - (head - rest) - rest };
}

/** Payne and Hanek's method: multiplies by 2/π in digits of 24 bits, and skips those that only give whole turns. */
function reduceLarge(x: number): Reduced {
  const { significand, exponent } = decompose(x);
  const integer = BigInt(significand * twoTo(71));
  const digits = [48n, 24n, 0n].map((shift) => (integer >> shift) & 0xffffffn);
  const first = Math.max(Math.trunc((exponent - 26) / 24), 0);
  const column = (place: number): bigint =>
    digits.reduce((sum, digit, index) => {
      const start = 6 * (place - index);
      return start < 0 ? sum : sum + digit * BigInt(`0x${TWO_OVER_PI.slice(start, start + 6)}`);
    }, 0n);

  let product = 0n;
  for (let count = 0; ; count++) {
    product = (product << 24n) + column(first + count);
    if (count < 4) continue;
    const fractionBits = 24 * (first + count + 1) + 23 - exponent;
    const fraction = BigInt.asIntN(fractionBits, product);
    const size = fraction < 0n ? -fraction : fraction;
    // After much cancellation, too few digits are left.
    if (size >> 96n === 0n) continue;
    const quarters = Number(BigInt.asUintN(2, (product - fraction) >> BigInt(fractionBits)));
    const { high, low } = timesHalfPi(size, fractionBits);
    return fraction < 0n ? { quarters, high: -high, low: -low } : { quarters, high, low };
  }
}

function timesHalfPi(fraction: bigint, fractionBits: number): Omit<Reduced, "quarters"> {
  const digits: number[] = [];
  for (let rest = fraction, place = -fractionBits; rest > 0n; rest >>= 24n, place += 24)
    digits.unshift(scaled(Number(rest & 0xffffffn), place));
  const terms = digits.map((_, place) =>
    SHORT_PIECES.reduce((sum, piece, index) => sum + piece * (digits[place - index] ?? 0), 0),
  );
  const high = terms.reduceRight((sum, term) => sum + term);
  return { high, low: terms.reduce((sum, term) => sum + term, -high) };
}

/** `x` must be finite. */
export function reduce(x: number): Reduced {
  const size = magnitude(x);
  if (size <= 0x3fe921fb) return { quarters: 0, high: x, low: 0 };
  const reduced = size <= 0x413921fb ? reduceModerate(Math.abs(x)) : reduceLarge(Math.abs(x));
  return x > 0 ? reduced : { quarters: -reduced.quarters, high: -reduced.high, low: -reduced.low };
}
