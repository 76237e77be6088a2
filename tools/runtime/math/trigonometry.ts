// The trigonometric functions and their inverses.
import { reduce } from "./angles.ts";
import { highWord, magnitude, polynomial, truncated, withHighWord } from "./doubles.ts";

const SIN_CUBIC = -0.16666666666666632;
const SIN_SERIES = [
  0.00833333333332249, -0.0001984126982985795, 0.0000027557313707070068, -2.5050760253406863e-8,
  1.58969099521155e-10,
];
const COS_SERIES = [
  0.0416666666666666, -0.001388888888887411, 0.00002480158728947673, -2.7557314351390663e-7,
  2.087572321298175e-9, -1.1359647557788195e-11,
];
const TAN_CUBIC = 0.3333333333333341;
const TAN_ODD_TERMS = [
  0.13333333333320124, 0.021869488294859542, 0.0035920791075913124, 0.0005880412408202641,
  0.00007817944429395571, -0.000018558637485527546,
];
const TAN_EVEN_TERMS = [
  0.05396825397622605, 0.0088632398235993, 0.0014562094543252903, 0.0002464631348184699,
  0.00007140724913826082, 0.00002590730518636337,
];
const ASIN_NUMERATOR = [
  0.16666666666666666, -0.3255658186224009, 0.20121253213486293, -0.04005553450067941, 0.0007915349942898145,
  0.00003479331075960212,
];
const ASIN_DENOMINATOR = [
  1, -2.403394911734414, 2.0209457602335057, -0.6882839716054533, 0.07703815055590194,
];
const ATAN_ODD_TERMS = [
  0.3333333333333293, 0.14285714272503466, 0.09090887133436507, 0.06661073137387531, 0.049768779946159324,
  0.016285820115365782,
];
const ATAN_EVEN_TERMS = [
  -0.19999999999876483, -0.11111110405462356, -0.0769187620504483, -0.058335701337905735,
  -0.036531572744216916,
];

/** What `Math.PI` lacks of π. */
const PI_LOW = 1.2246467991473532e-16;

/** For each `limit`: the point near which smaller arguments of atan lie, and its own arctangent in two parts. */
const ATAN_CENTRES = [
  { limit: 0.6875, centre: 0.5, high: 0.4636476090008061, low: 2.2698777452961687e-17 },
  { limit: 1.1875, centre: 1, high: Math.PI / 4, low: PI_LOW / 4 },
  { limit: 2.4375, centre: 1.5, high: 0.982793723247329, low: 1.3903311031230998e-17 },
];

// These three take an angle of at most π/4, as the sum x + y.

function smallSin(x: number, y: number, isReduced: boolean): number {
  if (magnitude(x) < 0x3e400000) return x;
  const z = x * x;
  const cube = z * x;
  const r = polynomial(z, SIN_SERIES);
  return isReduced ? x - (z * (0.5 * y - cube * r) - y - cube * SIN_CUBIC) : x + cube * (SIN_CUBIC + z * r);
}

function smallCos(x: number, y: number): number {
  const size = magnitude(x);
  if (size < 0x3e400000) return 1;
  const z = x * x;
  // A part of x²/2 that can be subtracted from 1 exactly.
  let exact = 0;
  if (size >= 0x3fd33333) exact = size > 0x3fe90000 ? 0.28125 : withHighWord(0, size - 0x00200000);
  return 1 - exact - (0.5 * z - exact - (z * (z * polynomial(z, COS_SERIES)) - x * y));
}

/** What must be added to x to give its tangent. */
function tanExcess(x: number, y: number): number {
  const z = x * x;
  const cube = z * x;
  const series = polynomial(z * z, TAN_ODD_TERMS) + z * polynomial(z * z, TAN_EVEN_TERMS);
  return y + z * (cube * series + y) + TAN_CUBIC * cube;
}

/** The sine of x plus so many quarter turns. */
function shiftedSin(x: number, shift: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  const { quarters, high, low } = reduce(x);
  const quadrant = (quarters + shift) & 3;
  const size = quadrant % 2 === 0 ? smallSin(high, low, high !== x) : smallCos(high, low);
  return quadrant < 2 ? size : -size;
}

export function sin(x: number): number {
  return shiftedSin(x, 0);
}

export function cos(x: number): number {
  return shiftedSin(x, 1);
}

export function tan(x: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  const { quarters, high, low } = reduce(x);
  const isOdd = quarters % 2 !== 0;
  if (magnitude(high) >= 0x3fe59428) {
    // Near π/4 the series is slow, so it takes the distance from there.
    const sign = Math.sign(high);
    const distance = Math.PI / 4 - sign * high + (PI_LOW / 4 - sign * low);
    const excess = tanExcess(distance, 0);
    const [t, one] = [distance + excess, isOdd ? -1 : 1];
    return sign * (one - 2 * (distance - ((t * t) / (t + one) - excess)));
  }
  const isTiny = magnitude(high) < 0x3e300000;
  const excess = isTiny ? low : tanExcess(high, low);
  const t = high + excess;
  if (!isOdd) return isTiny ? high : t;
  // -1 / t, corrected for the rounding of t.
  const [head, inverse] = [truncated(t), truncated(-1 / t)];
  return inverse + (-1 / t) * (1 + inverse * head + inverse * (excess - (head - high)));
}

/** asin(x) / x - 1, for z = x² of at most 1/4. Larger arguments use asin x = π/2 - 2 asin √((1 - x) / 2). */
function asinExcess(z: number): number {
  return (z * polynomial(z, ASIN_NUMERATOR)) / polynomial(z, ASIN_DENOMINATOR);
}

export function asin(x: number): number {
  const size = Math.abs(x);
  if (magnitude(x) < 0x3e400000) return x;
  if (size < 0.5) return x + x * asinExcess(x * x);
  const z = (1 - size) * 0.5;
  const root = Math.sqrt(z);
  if (magnitude(x) >= 0x3fef3333)
    return Math.sign(x) * (Math.PI / 2 - (2 * (root + root * asinExcess(z)) - PI_LOW / 2));
  const head = truncated(root);
  const rest = 2 * root * asinExcess(z) - (PI_LOW / 2 - 2 * ((z - head * head) / (root + head)));
  return Math.sign(x) * (Math.PI / 4 - (rest - (Math.PI / 4 - 2 * head)));
}

export function acos(x: number): number {
  if (x === 1) return 0;
  if (Math.abs(x) < 0.5) return Math.PI / 2 - (x - (PI_LOW / 2 - x * asinExcess(x * x)));
  const z = (1 - Math.abs(x)) * 0.5;
  const root = Math.sqrt(z);
  if (x < 0) return Math.PI - 2 * (root + (asinExcess(z) * root - PI_LOW / 2));
  const head = truncated(root);
  return 2 * (head + (asinExcess(z) * root + (z - head * head) / (root + head)));
}

/** x - atan x, for a small x. */
function atanDeficit(x: number): number {
  const z = x * x;
  const w = z * z;
  return x * (z * polynomial(w, ATAN_ODD_TERMS) + w * polynomial(w, ATAN_EVEN_TERMS));
}

export function atan(x: number): number {
  const size = Math.abs(x);
  if (magnitude(x) < 0x3e400000) return x;
  if (size < 0.4375) return x - atanDeficit(x);
  const near = ATAN_CENTRES.find(({ limit }) => size < limit);
  const t = near ? (size - near.centre) / (1 + near.centre * size) : -1 / size;
  return Math.sign(x) * ((near?.high ?? Math.PI / 2) - (atanDeficit(t) - (near?.low ?? PI_LOW / 2) - t));
}

/** For a y that is not negative. */
function upperAngle(y: number, x: number): number {
  const isLeft = highWord(x) < 0;
  if (y === 0) return isLeft ? Math.PI : 0;
  if (y === Infinity && !Number.isFinite(x)) return (isLeft ? 3 : 1) * (Math.PI / 4);
  if (x === 0 || y === Infinity) return Math.PI / 2;
  if ((magnitude(y) - magnitude(x)) >> 20 > 60) return Math.PI / 2;
  const angle = atan(Math.abs(y / x));
  return isLeft ? Math.PI - (angle - PI_LOW) : angle;
}

export function atan2(y: number, x: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (x === 1) return atan(y);
  return highWord(y) < 0 ? -upperAngle(-y, x) : upperAngle(y, x);
}
