// Date and `performance`, on the machine's virtual clock. Local time is UTC.
import { dates, language, locale } from "sojourn:natives";
import { isObject, toPrimitive } from "../conversions.ts";

/** Every machine boots at 1997-07-04T16:56:55Z, when Pathfinder landed on Mars. */
const BOOT_TIME = 868_035_415_000;

const FIELDS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"] as const;

class Date {
  #time: number;

  constructor(...values: unknown[]) {
    if (values.length === 0) this.#time = Date.now();
    else if (values.length > 1) this.#time = language.apply(dates.UTC, undefined, values) as number;
    else {
      const value = values[0] instanceof Date ? values[0].#time : toPrimitive(values[0], "default");
      this.#time = typeof value === "string" ? dates.parse(value) : dates.clip(value);
    }
  }

  static now(): number {
    return BOOT_TIME + Math.floor(language.now());
  }

  static {
    for (const field of FIELDS) {
      const { get, set } = {
        get(this: Date): number {
          return dates.field(this.#time, field);
        },
        set(this: Date, ...values: number[]): number {
          const time = dates.withField(this.#time, field, ...values);
          this.#time = time;
          return time;
        },
      };
      language.installMembers(Date.prototype, {
        [`get${field}`]: get,
        [`getUTC${field}`]: get,
        [`set${field}`]: set,
        [`setUTC${field}`]: set,
      });
    }
  }

  getDay(): number {
    return dates.field(this.#time, "Day");
  }

  getUTCDay(): number {
    return dates.field(this.#time, "Day");
  }

  getTime(): number {
    return this.#time;
  }

  setTime(value: unknown): number {
    const time = dates.clip(value);
    this.#time = time;
    return time;
  }

  getTimezoneOffset(): number {
    return Number.isNaN(this.#time) ? Number.NaN : 0;
  }

  valueOf(): number {
    return this.#time;
  }

  toString(): string {
    return dates.format(this.#time, "full");
  }

  toDateString(): string {
    return dates.format(this.#time, "date");
  }

  toTimeString(): string {
    return dates.format(this.#time, "time");
  }

  toISOString(): string {
    return dates.format(this.#time, "ISO");
  }

  toUTCString(): string {
    return dates.format(this.#time, "UTC");
  }

  toJSON(): string | null {
    return Number.isFinite(+this) ? this.toISOString() : null;
  }

  toLocaleString(locales?: unknown, options?: unknown): string {
    return locale.formatDate(this.#time, "toLocaleString", locales, options);
  }

  toLocaleDateString(locales?: unknown, options?: unknown): string {
    return locale.formatDate(this.#time, "toLocaleDateString", locales, options);
  }

  toLocaleTimeString(locales?: unknown, options?: unknown): string {
    return locale.formatDate(this.#time, "toLocaleTimeString", locales, options);
  }

  /** Unlike other objects, a date turns into text unless a number is asked for. */
  [language.wellKnownSymbol("toPrimitive")](hint: string): unknown {
    const first = hint === "number" ? this.valueOf() : this.toString();
    if (!isObject(first)) return first;
    return hint === "number" ? this.toString() : this.valueOf();
  }
}
language.installMembers(Date, { parse: dates.parse, UTC: dates.UTC });
language.makeCallable(Date, () => new Date().toString());

language.installGlobals({ Date, performance: { now: language.now, timeOrigin: BOOT_TIME } });
