// JSON in one step, for text and values that need no guest code.
import { observeLookup, observeShapes } from "../../access.ts";
import { CHARACTER_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { charge, chargeString } from "../../processor.ts";
import { Closure, type GuestObject, isObject, type Value } from "../../values.ts";
import { native } from "../define.ts";
import { counted, Meter } from "./meter.ts";
import { unwrap } from "./numbers.ts";

const DEEPEST_TEXT = 10_000;
/** The host's `stringify` recurses, so deeper values are left to guest code, whose stack is counted. */
const DEEPEST_PLAIN_VALUE = 100;

/** Charges for what `text` will become, from its punctuation. */
function chargeParse(text: string): void {
  let bytes = text.length * CHARACTER_BYTES;
  let depth = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "\\") index++;
    else if (character === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (character === ",") bytes += SLOT_BYTES;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      bytes += OBJECT_BYTES + SLOT_BYTES;
      if (++depth > DEEPEST_TEXT) throw new RangeError(`JSON may nest at most ${DEEPEST_TEXT} levels deep`);
    }
  }
  charge(bytes);
}

function parse(value: Value): Value {
  const text = `${value}`;
  chargeParse(text);
  return JSON.parse(text);
}

/** Finds out whether the host can be trusted with a value, and charges for its text meanwhile. */
class Survey {
  readonly #meter = new Meter();
  readonly #ancestors: Value[] = [];

  constructor(readonly indent: number) {}

  /** False if `value` leads to a function, an accessor, a `toJSON`, a wrapper or a cycle. */
  isPlain(value: Value): boolean {
    const ancestors = this.#ancestors;
    this.#count(ancestors.length * this.indent + (typeof value === "string" ? value.length : 0));
    if (!isObject(value)) return typeof value !== "function";
    if (Closure.is(value) || value.toJSON !== undefined || ArrayBuffer.isView(value)) return false;
    if (unwrap(value) !== value) return false;
    if (ancestors.length >= DEEPEST_PLAIN_VALUE || ancestors.includes(value)) return false;
    ancestors.push(value);
    const plain = Array.isArray(value) ? this.#hasPlainElements(value) : this.#hasPlainMembers(value);
    ancestors.pop();
    return plain;
  }

  #count(characters: number): void {
    this.#meter.charge(SLOT_BYTES + characters * CHARACTER_BYTES);
  }

  #hasPlainElements(array: Value[]): boolean {
    charge(array.length * SLOT_BYTES);
    for (let index = 0; index < array.length; index++) if (!this.isPlain(array[index])) return false;
    return true;
  }

  #hasPlainMembers(object: GuestObject): boolean {
    return Object.keys(object).every((key) => {
      this.#count(key.length);
      return this.isPlain(object[key]);
    });
  }
}

function observeSurvey(object: GuestObject): void {
  observeShapes(object);
  observeLookup(Object.getPrototypeOf(object), "toJSON");
}

export const json = {
  parse: native({ converts: "string" }, parse),

  /** The text of plain data, or null if guest code must take `value` apart. */
  stringifyPlain: native(
    { reads: ["reachable"], alsoReads: observeSurvey },
    (value: Value, indent: string): string | undefined | null => {
      if (!new Survey(indent.length).isPlain(value)) return null;
      const text: string | undefined = JSON.stringify(value, undefined, indent);
      chargeString(text?.length ?? 0, 0);
      return text;
    },
  ),

  stringifyPrimitive: native({}, (value: Value): string | undefined => {
    const text: string | undefined = isObject(value) ? undefined : JSON.stringify(value);
    return text && counted(text);
  }),
};
