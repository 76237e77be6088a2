// structuredClone: a deep copy that keeps cycles and sharing. It is guest code because it runs getters.
import { arrays, binary, language, objects, primitives } from "sojourn:natives";
import type { Dictionary } from "../conversions.ts";
import { BuiltinIterator } from "../iteration.ts";

/** The copy of each object met so far. */
type Copies = Map<unknown, object>;

class DataCloneError extends Error {}
language.installMembers(DataCloneError.prototype, { name: "DataCloneError" });

function refuse(value: unknown): never {
  throw new DataCloneError(`${objects.shown(value)} could not be cloned.`);
}

function copyError(source: Error): Error {
  const types = [TypeError, RangeError, ReferenceError, SyntaxError, EvalError, URIError];
  const type = types.find(({ name }) => name === source.name) ?? Error;
  const error = new type(objects.hasOwn(source, "message") ? source.message : undefined);
  error.stack = source.stack;
  return error;
}

/** The whole copy of an object that cannot be part of a cycle, or undefined for any other. */
function copyLeaf(source: object, copies: Copies): object | undefined {
  if (source instanceof Date) return new Date(source.getTime());
  if (source instanceof RegExp) return new RegExp(source.source, source.flags);
  if (source instanceof ArrayBuffer) return arrays.adopt(source.slice(0), ArrayBuffer.prototype);
  if (!ArrayBuffer.isView(source)) return undefined;
  const kind = binary.kindOf(source);
  const length = kind === undefined ? source.byteLength : (source as Uint8Array).length;
  return binary.createView(kind ?? "DataView", clone(source.buffer, copies), source.byteOffset, length);
}

function copyContainer(source: object, copies: Copies): object {
  // The copy is recorded while it is still empty, so that a cycle leads back to it.
  const begin = <Copy extends object>(empty: Copy): Copy => {
    copies.set(source, empty);
    return empty;
  };
  const kind = primitives.cloningKind(source);
  if (kind === "wrapper") return primitives.rewrap(source);
  if (kind === "Map") {
    const map = begin(new Map());
    Map.prototype.forEach.call(source, (value, key) => map.set(clone(key, copies), clone(value, copies)));
    return map;
  }
  if (kind === "Set") {
    const set = begin(new Set());
    Set.prototype.forEach.call(source, (key) => set.add(clone(key, copies)));
    return set;
  }
  if (kind !== undefined || source instanceof BuiltinIterator) refuse(source);
  if (source instanceof Error) {
    const error = begin(copyError(source));
    if (objects.hasOwn(source, "cause"))
      language.defineValue(error, "cause", clone(source.cause, copies), false);
    return error;
  }
  const copy = begin(Array.isArray(source) ? arrays.create(source.length) : {});
  for (const key of Object.keys(source))
    language.defineValue(copy, key, clone((source as Dictionary)[key], copies), true);
  return copy;
}

function clone(value: unknown, copies: Copies): unknown {
  if (typeof value === "function" || typeof value === "symbol") refuse(value);
  if (typeof value !== "object" || value === null) return value;
  const copy = copies.get(value) ?? copyLeaf(value, copies) ?? copyContainer(value, copies);
  copies.set(value, copy);
  return copy;
}

language.installGlobals({ structuredClone: (value: unknown): unknown => clone(value, new Map()) });
