// The string methods that call no guest code, and the URI functions.
import { CHARACTER_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { charge, chargeString } from "../../processor.ts";
import { isObject, type Value } from "../../values.ts";
import { type Effects, type Native, native } from "../define.ts";
import { counted, Meter } from "./meter.ts";
import { isPlainWrapper } from "./numbers.ts";

/** The host's search is quadratic at worst. This many comparisons take it a few seconds. */
const MOST_COMPARISONS = 2 ** 33;

/** The most characters that one can turn into. */
const CASE_GROWTH = 3;
const NORMAL_FORM_GROWTH = 18;
const ESCAPE_GROWTH = 9;

export function checkSearch(text: string, needle: string): void {
  if ((text.length - needle.length) * needle.length <= MOST_COMPARISONS) return;
  throw new RangeError(`Searching ${text.length} characters for ${needle.length} could take too long`);
}

function receiverText(receiver: Value, name: string): string {
  if (receiver === undefined || receiver === null)
    throw new TypeError(`String.prototype.${name} called on null or undefined`);
  // This unwraps a `new String`, and refuses other objects without converting them.
  return isObject(receiver) ? String.prototype.valueOf.call(receiver) : `${receiver}`;
}

/** Charges for a call before it is made. The arguments are primitives, of any type. */
type Cost = (text: string, ...values: Value[]) => void;

/** The host's methods of these names. None needs more than `cost` has allowed. */
function hostMethods(names: string, effects: Effects, cost: Cost): Record<string, Native> {
  const entries = names.split(" ").map((name): [string, Native] => {
    const method: (...values: Value[]) => Value = Reflect.get(String.prototype, name);
    function run(this: Value, ...values: Value[]): Value {
      const text = typeof this === "string" ? this : receiverText(this, name);
      cost(text, ...values);
      const result = method.apply(text, values);
      if (typeof result === "string") chargeString(result.length, 0);
      return result;
    }
    return [name, { ...native(effects, run), arity: method.length }];
  });
  return Object.fromEntries(entries);
}

/** For a result that is no string, or that shares the receiver's characters. */
const free: Cost = () => undefined;

function grows(factor: number): Cost {
  return (text) => charge(text.length * factor * CHARACTER_BYTES);
}

/** The count that the host will take `value` for. One that it will refuse counts as none. */
function toCount(value: Value): number {
  return Math.max(Math.trunc(+(value as number)) || 0, 0);
}

const TEXTS: Effects = { converts: "string", convertsThis: () => true };
const NUMBERS: Effects = {
  converts: "number",
  convertsThis: (self) => isObject(self) && !isPlainWrapper(self, String),
};

export const stringMethods = {
  ...hostMethods("at charAt charCodeAt codePointAt slice substr substring", NUMBERS, free),
  ...hostMethods("trim trimStart trimEnd isWellFormed", TEXTS, free),
  ...hostMethods("startsWith endsWith", { ...TEXTS, except: 1 }, free),
  ...hostMethods("includes indexOf lastIndexOf", { ...TEXTS, except: 1 }, (text, needle) =>
    checkSearch(text, `${needle}`),
  ),
  ...hostMethods("toLowerCase toUpperCase toWellFormed", TEXTS, grows(CASE_GROWTH)),
  ...hostMethods("normalize", TEXTS, grows(NORMAL_FORM_GROWTH)),
  ...hostMethods("padStart padEnd", { ...TEXTS, except: 0 }, (_, length, filler) => {
    if (filler !== "") chargeString(toCount(length));
  }),
  ...hostMethods("repeat", NUMBERS, (text, count) => {
    if (Number.isFinite(toCount(count))) chargeString(text.length * toCount(count));
  }),
  ...hostMethods("concat", TEXTS, (text, ...pieces) => {
    const added = pieces.reduce((sum: number, piece) => sum + `${piece}`.length, 0);
    chargeString(text.length + added, added);
  }),
  toString: native({}, String.prototype.toString),
  valueOf: native({}, String.prototype.valueOf),
};

export const stringStatics = {
  fromCharCode: native({ converts: "number" }, (...codes: number[]): string =>
    counted(String.fromCharCode(...codes)),
  ),
  fromCodePoint: native({ converts: "number" }, (...codes: number[]): string =>
    counted(String.fromCodePoint(...codes)),
  ),
};

export const strings = {
  receiverText: native({ converts: "string" }, receiverText),

  /** The whole code point at `index`, or "" past the end. */
  characterAt: native({}, (text: string, index: number): string =>
    text.slice(index, index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1)),
  ),

  split: native({}, (text: string, separator: string, limit: number): string[] => {
    checkSearch(text, separator);
    const meter = new Meter();
    if (separator === "") meter.charge(Math.min(text.length, limit) * SLOT_BYTES);
    else {
      for (let count = 0, at = 0; count < limit && at >= 0; count++) {
        meter.charge(SLOT_BYTES + OBJECT_BYTES);
        at = text.indexOf(separator, count === 0 ? 0 : at + separator.length);
      }
    }
    return text.split(separator, limit);
  }),
};

function transcoder(transcode: (text: string) => string, growth: number): Native {
  return native({ converts: "string" }, (value: Value): string => {
    const text = `${value}`;
    grows(growth)(text);
    const result = transcode(text);
    chargeString(result.length, 0);
    return result;
  });
}

export const uriGlobals = {
  encodeURI: transcoder(encodeURI, ESCAPE_GROWTH),
  encodeURIComponent: transcoder(encodeURIComponent, ESCAPE_GROWTH),
  decodeURI: transcoder(decodeURI, 1),
  decodeURIComponent: transcoder(decodeURIComponent, 1),
};
