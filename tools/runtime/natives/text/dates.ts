// The calendar. Local time is UTC, whatever the host's time zone.
import type { Value } from "../../values.ts";
import { native } from "../define.ts";
import { counted } from "./meter.ts";

/** Longer text is no date. The limit also bounds the patterns below. */
const LONGEST_DATE = 200;

const ISO_DATE = /^([+-]\d\d)?\d{4}(-\d\d){0,2}$/;
const ISO_LOCAL_TIME = /\dT[\d:.]+$/i;
const ZONE = /\d.*(?<![a-z])(z|utc?|gmt|[ecmp][sd]t)(?![a-z])|:\d.*[+-]\d/is;
const COMMENT = /\([^)]*\)?/g;

/** The host reads a time without a zone as its own local time, so each is given a zone first. */
function parse(value: Value): number {
  if (`${value}`.length > LONGEST_DATE) return Number.NaN;
  const text = `${value}`.replace(COMMENT, " ");
  if (ISO_DATE.test(text)) return Date.parse(`${text}T00:00Z`);
  if (ISO_LOCAL_TIME.test(text)) return Date.parse(`${text}Z`);
  return Date.parse(ZONE.test(text) ? text : `${text} UTC`);
}

function format(time: number, style: "ISO" | "UTC" | "date" | "time" | "full"): string {
  if (style === "ISO") return new Date(time).toISOString();
  const universal = new Date(time).toUTCString();
  if (style === "UTC" || Number.isNaN(time)) return universal;
  const [weekday, day, month, year, clock] = universal.replace(",", "").split(" ");
  const parts = {
    date: `${weekday} ${month} ${day} ${year}`,
    time: `${clock} GMT+0000 (Coordinated Universal Time)`,
  };
  return style === "full" ? `${parts.date} ${parts.time}` : parts[style];
}

export type Field = "FullYear" | "Month" | "Date" | "Hours" | "Minutes" | "Seconds" | "Milliseconds";

export const dates = {
  parse: native({ converts: "string" }, parse),
  UTC: native({ converts: "number" }, Date.UTC),
  /** A whole number of milliseconds that a date can hold, or NaN. */
  clip: native({ converts: "number" }, (time: Value): number => new Date(+(time as number)).getTime()),
  format: native({}, (...values: Parameters<typeof format>): string => counted(format(...values))),
  field: native({}, (time: number, field: Field | "Day"): number => new Date(time)[`getUTC${field}`]()),
  /** The time with `field`, and the smaller fields after it, set to `values`. */
  withField: native({ converts: "number" }, (time: number, field: Field, ...values: number[]): number =>
    Reflect.apply(Date.prototype[`setUTC${field}`], new Date(time), values),
  ),
};
