// The typed arrays, ArrayBuffer and DataView.
//
// Their instances are the host's, so each constructor returns one, and `length`, `buffer` and the like are the
// host's own getters.
// biome-ignore-all lint/correctness/noConstructorReturn: see above
import { arrays, binary, bufferPrototype, language, typedPrototype, viewPrototype } from "sojourn:natives";
import type { TypedKind } from "../../natives/data/binary.ts";
import { isObject, toPrimitive } from "../conversions.ts";
import { keep, listMethods } from "./lists.ts";
import { callable, installConstants, installTag, type List, lengthOf } from "./shared.ts";
import { type Comparator, checkComparator, mergeSort } from "./sort.ts";

type TypedClass = new (source: unknown) => List;

function numeric(value: unknown): unknown {
  return typeof value === "number" ? value : toPrimitive(value, "number");
}

function kindOf(value: unknown): TypedKind {
  const kind = binary.kindOf(value);
  if (kind === undefined) throw new TypeError("this is not a typed array.");
  return kind;
}

/** A new typed array of the same class as `list`. */
function derive(list: List, length: number): List {
  kindOf(list);
  return new (list.constructor as TypedClass)(length);
}

function copyIn(target: object, source: List, offset: unknown): void {
  if (binary.trySet(target, source, offset)) return;
  const values = arrays.create(lengthOf(source));
  for (let index = 0; index < values.length; index++) values[index] = numeric(source[index]);
  binary.trySet(target, values, offset);
}

function create(kind: TypedKind, source: unknown, offset: unknown, length: unknown): object {
  if (!isObject(source)) return binary.createTyped(kind, source);
  if (source instanceof ArrayBuffer) return binary.createView(kind, source, numeric(offset), numeric(length));
  const list = source as unknown as List;
  const values = arrays.isArray(list) || binary.kindOf(list) ? list : Array.from(list);
  const typed = binary.createTyped(kind, lengthOf(values));
  copyIn(typed, values, 0);
  return typed;
}

function sort(list: List, compare: Comparator | undefined): List {
  checkComparator(compare);
  kindOf(list);
  if (compare === undefined) binary.sort(list);
  else binary.trySet(list, mergeSort(Array.from(list), compare), 0);
  return list;
}

class TypedArray {
  constructor() {
    throw new TypeError("Abstract class TypedArray not directly constructable");
  }

  set(source: List, offset: unknown = 0): void {
    copyIn(this, source, numeric(offset));
  }

  map(this: List, mapper: unknown, self: unknown = undefined): List {
    const map = callable(mapper, self);
    const { length } = this;
    const mapped = derive(this, length);
    for (let index = 0; index < length; index++) mapped[index] = numeric(map(this[index], index, this));
    return mapped;
  }

  filter(this: List, test: unknown, self: unknown = undefined): List {
    const kept = keep(this, callable(test, self), []);
    const filtered = derive(this, kept.length);
    binary.trySet(filtered, kept, 0);
    return filtered;
  }

  sort(this: List, compare?: Comparator): List {
    return sort(this, compare);
  }

  toSorted(this: List, compare?: Comparator): List {
    return sort(create(kindOf(this), this, 0, 0) as List, compare);
  }
}

language.installMembers(TypedArray, {
  of(this: TypedClass, ...values: unknown[]): List {
    return new this(values);
  },
  from(this: TypedClass, source: List, mapper: () => unknown, self: unknown): List {
    return new this(Array.from(source, mapper, self));
  },
});

class ArrayBuffer {
  constructor(length: unknown) {
    return arrays.adopt(binary.createBuffer(numeric(length)), new.target.prototype);
  }
}

class DataView {
  constructor(buffer: unknown, offset: unknown = undefined, length?: unknown) {
    return arrays.adopt(
      binary.createView("DataView", buffer, numeric(offset), numeric(length)),
      new.target.prototype,
    );
  }
}

function install(name: string, type: { prototype: object }, methods: object): void {
  language.installMembers(type.prototype, methods);
  language.installPrototype(name, type.prototype);
}

function construct(
  kind: TypedKind,
  newTarget: { prototype: object },
  source: unknown,
  offset: unknown,
  length: unknown,
): object {
  return arrays.adopt(create(kind, source, offset, length), newTarget.prototype);
}

language.installMembers(TypedArray.prototype, listMethods);
install("TypedArray", TypedArray, typedPrototype);
for (const [kind, type, BYTES_PER_ELEMENT] of binary.defineClasses(TypedArray, construct)) {
  installConstants(type, { BYTES_PER_ELEMENT });
  installConstants(type.prototype, { BYTES_PER_ELEMENT });
  language.installPrototype(kind, type.prototype);
  language.installGlobals({ [kind]: type });
}

install("ArrayBuffer", ArrayBuffer, bufferPrototype);
install("DataView", DataView, viewPrototype);
installTag(ArrayBuffer.prototype, "ArrayBuffer");
installTag(DataView.prototype, "DataView");
language.installMembers(ArrayBuffer, { isView: binary.isView });
language.installGlobals({ ArrayBuffer, DataView });
