// The functions of `Math`. The host's serve where the standard fixes every digit of the result.
import { cosh, exp, expm1, sinh, tanh } from "../../math/exponentials.ts";
import { acosh, asinh, atanh, log, log1p, log2, log10 } from "../../math/logarithms.ts";
import { cbrt, hypot, pow } from "../../math/powers.ts";
import { acos, asin, atan, atan2, cos, sin, tan } from "../../math/trigonometry.ts";
import { type Native, native } from "../define.ts";
import { language } from "../language.ts";

const NAMES =
  `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot
  imul log log10 log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc`.split(/\s+/);

const OF_ONE_NUMBER: Record<string, (x: number) => number> = {
  ...{ exp, expm1, log, log1p, log2, log10, cbrt },
  ...{ sin, cos, tan, asin, acos, atan },
  ...{ sinh, cosh, tanh, asinh, acosh, atanh },
};

/** The arguments may be any primitives. */
const OF_SEVERAL: Record<string, (...values: number[]) => number> = {
  atan2: (y, x) => atan2(+y, +x),
  pow: (x, y) => pow(+x, +y),
  hypot: (...values) => hypot(values.map((value) => +value)),
};

export const math: Record<string, Native> = { random: language.random };
for (const name of NAMES) {
  const ours = OF_ONE_NUMBER[name];
  const hosts = Reflect.get(Math, name);
  const run = ours ? (x: number): number => ours(+x) : (OF_SEVERAL[name] ?? hosts);
  math[name] = { ...native({ converts: "number" }, run), arity: hosts.length };
}
