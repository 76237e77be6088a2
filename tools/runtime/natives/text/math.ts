// The functions of `Math`. They are the host's, except for `random`, which must be repeatable.
import { type Native, native } from "../define.ts";
import { language } from "../language.ts";

const NAMES =
  `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot
  imul log log10 log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc`.split(/\s+/);

export const math: Record<string, Native> = { random: language.random };
for (const name of NAMES) math[name] = native({ converts: "number" }, Reflect.get(Math, name));
