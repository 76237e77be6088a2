// Values as the debugger shows them: short, with private fields, and without running any guest code.
import { unsealed } from "../machine/context.ts";
import { tableOf } from "../runtime/natives/data/table.ts";
import { guestView, isAccessor, prototypeOf } from "../runtime/properties.ts";
import {
  Closure,
  type GuestObject,
  Handle,
  isObject,
  PRIVATE,
  UNSET,
  type Value,
} from "../runtime/values.ts";

const MOST_MEMBERS = 24;
const LONGEST_TEXT = 200;

export function privateRecordOf(object: GuestObject): GuestObject | undefined {
  return Object.hasOwn(object, PRIVATE) ? (object[PRIVATE] as GuestObject) : undefined;
}

/** A private member's key is its name, a space, and a mark of its class. */
export function privateKeysOf(object: GuestObject): string[] {
  return Object.keys(privateRecordOf(object) ?? {}).filter((key) => key.startsWith("#"));
}

export function nameOfKey(key: string): string {
  return key.startsWith("#") ? key.split(" ")[0] : key;
}

/** The memory word inside an `Atomic`. */
export function wordOf(value: Value): GuestObject | undefined {
  const key = isObject(value) && className(value) === "Atomic" ? privateKeysOf(value)[0] : undefined;
  const word = key === undefined ? undefined : privateRecordOf(value as GuestObject)?.[key];
  return isObject(word) ? word : undefined;
}

export function className(object: object): string {
  const maker = guestView((prototypeOf(object) as GuestObject | null)?.constructor);
  return Closure.is(maker) && typeof maker.name === "string" ? maker.name : "Object";
}

function listed<T>(items: ArrayLike<T>, describe: (item: T) => string): string {
  const shown = Array.from({ length: Math.min(items.length, MOST_MEMBERS) }, (_, index) =>
    describe(items[index]),
  );
  return [...shown, ...(items.length > MOST_MEMBERS ? [`… ${items.length - MOST_MEMBERS} more`] : [])].join(
    ", ",
  );
}

function showPrimitive(value: Value): string {
  if (value === UNSET) return "<not yet set>";
  if (typeof value === "function") return isAccessor(value) ? "<getter>" : "<built-in>";
  const text = typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : String(value);
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  return typeof value === "string" ? JSON.stringify(short) : short;
}

/** `depth` is how many levels of objects are opened. */
export function show(value: Value, depth: number): string {
  if (!isObject(value)) return showPrimitive(value);
  if (Closure.is(value)) return `<function ${Closure.routine(value).name || "with no name"}>`;
  if (Handle.open(value) !== undefined)
    return unsealed(value) ? show(unsealed(value), depth - 1) : "<opaque>";
  const word = wordOf(value);
  if (word !== undefined) return `Atomic(${show(word.value, depth - 1)})`;

  const inner = (member: Value): string => show(member, depth - 1);
  const name = className(value);
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) {
    const elements = value as Value as Value[];
    return depth > 0 || elements.length === 0
      ? `[${listed(elements, inner)}]`
      : `${name}(${elements.length})`;
  }
  const table = tableOf(value);
  if (table !== undefined) {
    const entry = ([key, member]: Value[]): string =>
      inner(key) + (table.kind.endsWith("Map") ? ` => ${inner(member)}` : "");
    return `${name}(${table.size})${depth > 0 && table.size > 0 ? ` { ${listed(table.pairs(), entry)} }` : ""}`;
  }
  if (depth <= 0) return typeof value.name === "string" ? `${name}(${inner(value.name)})` : `${name} {…}`;
  const members: [string, Value][] = [
    ...Object.entries(value),
    ...privateKeysOf(value).map((key): [string, Value] => [nameOfKey(key), privateRecordOf(value)?.[key]]),
  ];
  const body = listed(members, ([key, member]) => `${key}: ${inner(member)}`);
  return `${name === "Object" ? "" : `${name} `}{${body && ` ${body} `}}`;
}
