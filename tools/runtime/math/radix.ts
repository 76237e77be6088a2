// A number's digits in a base other than ten, which JavaScript also leaves to the engine.
import { decompose, scaled, twoTo } from "./doubles.ts";

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";

/** Only as many digits as tell `x` from its neighbours. `x` must be finite, and `radix` from 2 to 36. */
export function toRadix(x: number, radix: number): string {
  if (x < 0) return `-${toRadix(-x, radix)}`;
  let whole = Math.floor(x);
  let fraction = x - whole;
  const after: number[] = [];
  let tolerance = fraction === 0 ? 1 : Math.max(scaled(1, decompose(x).exponent - 53), Number.MIN_VALUE);
  while (fraction >= tolerance) {
    tolerance *= radix;
    const digit = Math.floor(fraction * radix);
    fraction = fraction * radix - digit;
    after.push(digit);
    if (fraction + tolerance <= 1 || fraction < 0.5 || (fraction === 0.5 && digit % 2 === 0)) continue;
    while (after.at(-1) === radix - 1) after.pop();
    if (after.length === 0) whole++;
    else after[after.length - 1]++;
    break;
  }
  let before = "";
  for (; whole / radix >= twoTo(53); whole /= radix) before += "0";
  do {
    before = DIGITS[Math.floor(whole % radix)] + before;
    whole = (whole - (whole % radix)) / radix;
  } while (whole > 0);
  return after.length === 0 ? before : `${before}.${after.map((digit) => DIGITS[digit]).join("")}`;
}
