// JSON. Plain data takes one native step; `toJSON`, getters, replacers and revivers take the way through here.
import { json, language, primitives } from "sojourn:natives";
import { type Dictionary, isObject } from "../conversions.ts";

const WIDEST_INDENT = 10;

function revive(holder: Dictionary, key: string, reviver: unknown): unknown {
  const value = holder[key];
  if (isObject(value)) {
    for (const member of Object.keys(value)) {
      const revived = revive(value, member, reviver);
      if (revived === undefined) delete value[member];
      else language.defineValue(value, member, revived, true);
    }
  }
  return language.apply(reviver, holder, [key, value]);
}

function describeKey(key: string | number): string {
  return typeof key === "number" ? `index ${key}` : `property '${key}'`;
}

function describeObject(object: object): string {
  return `object with constructor '${object.constructor?.name ?? "Object"}'`;
}

/** One call of `stringify`. */
class Serializer {
  /** The objects that are being written, outermost first, and the key that led to each. */
  readonly #ancestors: object[] = [];
  readonly #path: (string | number)[] = [];
  readonly #indent: string;
  readonly #replacer: unknown;
  readonly #wantedKeys: string[] | undefined;

  constructor(replacer: unknown, indent: string) {
    this.#indent = indent;
    this.#replacer = typeof replacer === "function" ? replacer : undefined;
    if (Array.isArray(replacer)) {
      const keys = replacer.filter((key) => typeof key === "string" || typeof key === "number");
      this.#wantedKeys = [...new Set(keys.map((key) => `${key}`))];
    }
  }

  /** The text of `holder[key]`, or undefined if JSON has none for it. `margin` starts each of its lines. */
  write(holder: Dictionary, key: string | number, margin: string): string | undefined {
    let value = holder[key];
    if (isObject(value) && typeof value.toJSON === "function") value = value.toJSON(`${key}`);
    if (this.#replacer !== undefined) value = language.apply(this.#replacer, holder, [`${key}`, value]);
    value = primitives.convertWrapper(value);
    if (typeof value !== "object" || value === null) return json.stringifyPrimitive(value);

    const start = this.#ancestors.indexOf(value);
    if (start >= 0) throw new TypeError(this.#describeCycle(start, key));
    this.#ancestors.push(value);
    this.#path.push(key);
    const inner = margin + this.#indent;
    const isArray = Array.isArray(value);
    const body = isArray
      ? this.#elements(value as Dictionary, inner)
      : this.#members(value as Dictionary, inner);
    this.#ancestors.pop();
    this.#path.pop();
    return `${isArray ? "[" : "{"}${body}${body && margin}${isArray ? "]" : "}"}`;
  }

  #elements(array: Dictionary, margin: string): string {
    let body = "";
    for (let index = 0; index < (array.length as number); index++)
      body += `${body && ","}${margin}${this.write(array, index, margin) ?? "null"}`;
    return body;
  }

  #members(object: Dictionary, margin: string): string {
    let body = "";
    for (const key of this.#wantedKeys ?? Object.keys(object)) {
      const text = this.write(object, key, margin);
      if (text !== undefined)
        body += `${body && ","}${margin}${json.stringifyPrimitive(key)}:${margin && " "}${text}`;
    }
    return body;
  }

  #describeCycle(start: number, closingKey: string | number): string {
    const ancestors = this.#ancestors;
    let text = `Converting circular structure to JSON\n    --> starting at ${describeObject(ancestors[start])}`;
    for (let link = start + 1; link < ancestors.length; link++) {
      if (link <= start + 2 || link === ancestors.length - 1)
        text += `\n    |     ${describeKey(this.#path[link])} -> ${describeObject(ancestors[link])}`;
      else if (link === start + 3) text += "\n    |     ...";
    }
    return `${text}\n    --- ${describeKey(closingKey)} closes the circle`;
  }
}

function toIndent(given: unknown): string {
  const space = typeof given === "object" && given !== null ? primitives.convertWrapper(given) : given;
  if (typeof space === "string") return space.slice(0, WIDEST_INDENT);
  return typeof space === "number" && space >= 1 ? " ".repeat(Math.min(space, WIDEST_INDENT)) : "";
}

const JSON = {};
language.installMembers(JSON, {
  parse(text: unknown, reviver: unknown): unknown {
    const value = json.parse(text);
    return typeof reviver === "function" ? revive({ "": value }, "", reviver) : value;
  },

  stringify(value: unknown, replacer: unknown, space: unknown): string | undefined {
    const indent = toIndent(space);
    const text = isObject(replacer) ? null : json.stringifyPlain(value, indent);
    return text === null ? new Serializer(replacer, indent).write({ "": value }, "", indent && "\n") : text;
  },

  [language.wellKnownSymbol("toStringTag")]: "JSON",
});

language.installGlobals({ JSON });
