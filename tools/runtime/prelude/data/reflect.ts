// Reflect: the operations on objects as functions, which answer false where an operator would throw.
import { language, objectStatics, objects } from "sojourn:natives";
import type { Descriptor } from "../../natives/data/descriptors.ts";
import { type Dictionary, isObject, toKey } from "../conversions.ts";
import { argumentsFrom } from "../functions.ts";
import { toDescriptor } from "./object.ts";
import { callable, installTag, type List } from "./shared.ts";

function checked(target: unknown, method: string): Dictionary {
  if (!isObject(target)) throw new TypeError(`Reflect.${method} called on non-object`);
  return target;
}

function argumentsOf(list: unknown): unknown[] {
  if (!isObject(list)) throw new TypeError("CreateListFromArrayLike called on non-object");
  return argumentsFrom(list as unknown as List);
}

/** The property that governs an assignment to `key`, on the object or on one of its prototypes. */
function lookUp(object: unknown, key: PropertyKey): Descriptor | undefined {
  for (let link = object; link !== null; link = objectStatics.getPrototypeOf(link)) {
    const descriptor = objects.describe(link, key);
    if (descriptor === undefined) continue;
    // A built-in method is frozen only to protect it. What inherits it may still have its own.
    return "value" in descriptor && objects.isBuiltin(link) ? undefined : descriptor;
  }
  return undefined;
}

function assign(target: object, key: PropertyKey, value: unknown, receiver: unknown): boolean {
  const found = lookUp(target, key);
  if (found?.set !== undefined) {
    language.apply(found.set, receiver, [value]);
    return true;
  }
  if ((found !== undefined && !found.writable) || !isObject(receiver)) return false;
  const own = objects.describe(receiver, key);
  if (own !== undefined) return !!own.writable && objects.define(receiver, key, { value });
  return objects.define(receiver, key, { value, writable: true, enumerable: true, configurable: true });
}

const Reflect = {};
language.installMembers(Reflect, {
  apply: (target: unknown, self: unknown, values: unknown): unknown =>
    language.apply(callable(target), self, argumentsOf(values)),
  construct(target: unknown, values: unknown, newTarget: unknown = target): object {
    for (const type of [target, newTarget]) {
      if (!objects.isConstructor(type)) throw new TypeError(`${objects.shown(type)} is not a constructor`);
    }
    return language.construct(target, newTarget, argumentsOf(values));
  },
  get: (target: unknown, key: unknown, receiver: unknown = target): unknown =>
    objects.getFor(checked(target, "get"), toKey(key), receiver),
  set: (target: unknown, key: unknown, value: unknown, receiver: unknown = target): boolean =>
    assign(checked(target, "set"), toKey(key), value, receiver),
  has: (target: unknown, key: PropertyKey): boolean => key in checked(target, "has"),
  ownKeys: (target: unknown): PropertyKey[] => objects.ownKeys(checked(target, "ownKeys")),
  deleteProperty: (target: unknown, key: unknown): boolean =>
    objects.remove(checked(target, "deleteProperty"), toKey(key)),
  defineProperty: (target: unknown, key: unknown, descriptor: unknown): boolean =>
    objects.define(checked(target, "defineProperty"), toKey(key), toDescriptor(descriptor)),
  getOwnPropertyDescriptor: (target: unknown, key: unknown): unknown =>
    objects.describe(checked(target, "getOwnPropertyDescriptor"), toKey(key)),
  getPrototypeOf: (target: unknown): unknown =>
    objectStatics.getPrototypeOf(checked(target, "getPrototypeOf")),
  setPrototypeOf: (target: unknown, prototype: unknown): boolean =>
    objects.trySetPrototype(checked(target, "setPrototypeOf"), prototype),
  isExtensible: (target: unknown): boolean => objectStatics.isExtensible(checked(target, "isExtensible")),
  preventExtensions: (target: unknown): boolean =>
    !!objectStatics.preventExtensions(checked(target, "preventExtensions")),
});
installTag(Reflect, "Reflect");
language.installGlobals({ Reflect });
