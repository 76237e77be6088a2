// Formatting and comparing by locale. The host's own locale and time zone never show.
import { CHARACTER_BYTES } from "../../limits.ts";
import { charge } from "../../processor.ts";
import { isObject, type Value } from "../../values.ts";
import { native } from "../define.ts";
import { counted } from "./meter.ts";

const DEFAULT_LOCALE = "en-US";
const MOST_LOCALES = 16;

/** The default comes last, or the host would fall back to its own for a locale that it does not know. */
function localesOf(locales: Value): string[] {
  const list: Value[] = Array.isArray(locales)
    ? Array.from({ length: MOST_LOCALES }, (_, index) => locales[index])
    : [locales];
  return [...list.filter((locale) => typeof locale === "string"), DEFAULT_LOCALE];
}

/** Copies the options that are primitives, so that the host has nothing to convert. */
function optionsOf(options: Value): Record<string, Value> {
  const entries = isObject(options) ? Object.entries(options) : [];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && Object(value) !== value));
}

export type DateStyle = "toLocaleString" | "toLocaleDateString" | "toLocaleTimeString";

export const locale = {
  compare: native({ reads: [2, 3] }, (left: string, right: string, locales: Value, options: Value): number =>
    locales === undefined && options === undefined
      ? left.localeCompare(right, DEFAULT_LOCALE)
      : left.localeCompare(right, localesOf(locales), optionsOf(options)),
  ),
  changeCase: native({ reads: [2] }, (text: string, upper: boolean, locales: Value): string => {
    charge(3 * text.length * CHARACTER_BYTES);
    const [first] = localesOf(locales);
    return counted(upper ? text.toLocaleUpperCase(first) : text.toLocaleLowerCase(first));
  }),
  formatNumber: native({ reads: [1, 2] }, (value: number | bigint, locales: Value, options: Value): string =>
    counted((value as number).toLocaleString(localesOf(locales), optionsOf(options))),
  ),
  formatDate: native(
    { reads: [2, 3] },
    (time: number, style: DateStyle, locales: Value, options: Value): string =>
      counted(new Date(time)[style](localesOf(locales), { timeZone: "UTC", ...optionsOf(options) })),
  ),
};
