// The machine's state as a graph of objects that can be hashed, and taken back and forth between steps.
//
// Each object that has outlived a step has a node, with a copy of its contents and their hash. A step
// reports what it changes, so only those copies are renewed. An object without a node is fresh: the running
// step made it, so no other thread can have seen it and there is nothing to undo.
//
// The objects that exist when the search starts are its base. They are known by number, and count only while
// they differ from what they were. All later objects are found by walking from those, and numbered in the
// order in which they are met. So neither garbage nor the order of allocation tells two states apart.
import { isHardened } from "../../runtime/harden.ts";
import { Entry, OrderedTable } from "../../runtime/natives/data/table.ts";
import type { Change } from "../../runtime/observation.ts";
import type { Frame } from "../../runtime/processor.ts";
import { hasTwin } from "../../runtime/properties.ts";
import { type GuestObject, Handle, PRIVATE, type Value } from "../../runtime/values.ts";
import { areEqual, type Contents, contentsOf, frameContents, type Mask, restore } from "./contents.ts";
import { Constants, Hash } from "./hash.ts";
import { changeValues, haveSameShape, type Keys, PLAIN, recordAttributes } from "./properties.ts";

const NOT_BASE = -1;
const MUCH_GARBAGE = 20;

export interface Version {
  readonly contents: Contents;
  /** The two lanes of a hash of the contents, with a blank for each of `children`. */
  readonly low: number;
  readonly high: number;
  readonly children: readonly Node[];
}

export class Node {
  version!: Version;
  /** For a node of the base, its version when the search started. */
  original: Version | undefined = undefined;
  /** How the running step has changed it. */
  change: Change | undefined = undefined;
  /** The walk that last met it, and as which. */
  walk = 0;
  ordinal = 0;

  constructor(
    readonly object: object,
    readonly isFrame: boolean,
    readonly baseNumber: number,
  ) {}
}

/** All that one step did to the heap. */
export interface Delta {
  readonly changes: readonly { readonly node: Node; readonly before: Version; readonly after: Version }[];
  readonly created: readonly Node[];
}

export interface Unordered {
  readonly hash: Hash;
  /** The places of the threads in the list that was given, sorted. */
  readonly order: readonly number[];
  /** As in `Identity`. */
  readonly twins: readonly number[] | undefined;
}

export class Heap {
  private readonly nodes = new Map<object, Node>();
  readonly constants = new Constants();
  private dirty: Node[] = [];
  private created: Node[] = [];
  /** The nodes of the base that any step has ever changed, by number. */
  private readonly changedBase: Node[] = [];
  /** Iterators' places in Maps and Sets. They change with their table, and no step reports that. */
  private readonly places = new Set<Node>();
  private readonly reshapedWhileFresh = new Set<object>();
  private own: readonly Value[] = [];
  private walks = 0;
  /** The objects that the last `hash` met, in order. */
  private numbered: Node[] = [];
  private hasBase = false;

  constructor(
    /** Objects to leave out of the base, by the numbers that they would have had. */
    private readonly loose: ReadonlySet<number>,
    private readonly mask?: Mask,
  ) {}

  /** Starts tracking. Until then every object is fresh. `own` are objects to leave out of the base. */
  takeBase(roots: readonly Value[], own: readonly Value[] = []): void {
    this.own = own;
    this.digestValues(roots);
    this.digestCreated();
    for (const node of this.created) {
      if (node.baseNumber !== NOT_BASE && node.version.children.length > 0)
        this.noteChangedBase(node, node.version);
    }
    this.created = [];
    this.hasBase = true;
  }

  isFresh(object: object): boolean {
    return !this.nodes.has(object);
  }

  /** A number that names an object of the base in every schedule, or -1. */
  baseNumberOf(value: Value): number {
    return this.nodes.get(value as object)?.baseNumber ?? NOT_BASE;
  }

  isBase(value: Value): boolean {
    return this.baseNumberOf(value) !== NOT_BASE;
  }

  willChange(object: object, change: Change): void {
    const node = this.nodes.get(object);
    if (node !== undefined) this.markDirty(node, change);
    else if (change === "anything" && this.hasBase) this.reshapedWhileFresh.add(object);
    if (ArrayBuffer.isView(object)) this.willChange(object.buffer, "values");
    if (change !== "anything" || node === undefined || !Object.hasOwn(object, PRIVATE)) return;
    const record = (object as GuestObject)[PRIVATE] as GuestObject;
    this.willChange(record, "keys");
    for (const member of Object.values(record)) {
      if (!(Handle.open(member) instanceof OrderedTable)) continue;
      this.willChange(member as Handle, "values");
      for (const place of this.places) this.markDirty(place, "values");
    }
  }

  private markDirty(node: Node, change: Change): void {
    if (node.change === undefined) this.dirty.push(node);
    else if (node.change === "anything" || change === "values") return;
    node.change = change;
    const { properties } = node.version.contents;
    if (change === "anything" && properties !== undefined)
      recordAttributes(node.object as GuestObject, properties);
  }

  /** Ends a step and keeps it. */
  commit(): Delta {
    const changes: Delta["changes"][number][] = [];
    for (const node of this.dirty) {
      const before = node.version;
      const contents = this.read(node);
      node.change = undefined;
      // Two tables can list the same keys in different entries.
      if (areEqual(before.contents, contents) && contents.tag !== OrderedTable) continue;
      const after = this.digest(contents);
      changes.push({ node, before, after });
      node.version = after;
      if (node.baseNumber !== NOT_BASE && node.original === undefined) this.noteChangedBase(node, before);
    }
    this.digestCreated();
    const { created } = this;
    this.forgetStep();
    return { changes, created };
  }

  /** Ends a step and takes it back. */
  rollBack(): void {
    for (const node of this.dirty) {
      restore(node.object, node.version.contents, node.change === "values");
      node.change = undefined;
    }
    this.forgetStep();
    this.restorePlaces();
  }

  private forgetStep(): void {
    this.dirty = [];
    this.created = [];
    if (this.reshapedWhileFresh.size > 0) this.reshapedWhileFresh.clear();
  }

  undo({ changes, created }: Delta): void {
    for (const node of created) {
      this.nodes.delete(node.object);
      this.places.delete(node);
    }
    for (const { node, before } of changes) setVersion(node, before);
    this.restorePlaces();
  }

  redo({ changes, created }: Delta): void {
    for (const node of created) this.register(node);
    for (const { node, after } of changes) setVersion(node, after);
    this.restorePlaces();
  }

  /** The hash of the whole state. `extra` is whatever else belongs to it, and may not hold fresh objects. */
  hash(extra: readonly Value[]): Hash {
    const hash = new Hash();
    const queue: Node[] = [];
    this.walks++;
    this.visit(this.digestValues(extra), hash, queue);
    for (const { version, original, baseNumber } of this.changedBase) {
      if (version.low === original?.low && version.high === original.high && version.children.length === 0)
        continue;
      hash.add(baseNumber);
      this.visit(version, hash, queue);
    }
    hash.add(NOT_BASE);
    this.visitFrom(0, hash, queue);
    this.numbered = queue;
    return hash;
  }

  private visitFrom(start: number, hash: Hash, queue: Node[]): void {
    for (let index = start; index < queue.length; index++) this.visit(queue[index].version, hash, queue);
  }

  /**
   * Like `hash`, for a state that also has `threads`, in no order. Each is hashed with the objects that only it
   * leads to, and they are sorted by that. So two states that differ only in which thread is which are one.
   */
  hashUnordered(extra: readonly Value[], threads: readonly Version[]): Unordered {
    const hash = this.hash(extra);
    const shared = this.walks;
    let overlaps = false;
    const signatures = threads.map((thread) => {
      const signature = new Hash();
      const pending = [thread];
      const walk = ++this.walks;
      for (let index = 0; index < pending.length; index++) {
        const { low, high, children } = pending[index];
        signature.addTagged(low, high);
        for (const child of children) {
          if (child.walk !== shared && child.walk !== walk) {
            overlaps ||= child.walk > shared;
            child.walk = walk;
            child.ordinal = -pending.push(child.version);
          }
          signature.add(child.ordinal);
        }
      }
      return signature;
    });
    const compare = (left: number, right: number): number =>
      signatures[left].low - signatures[right].low || signatures[left].high - signatures[right].high;
    const order = threads.map((_, index) => index).sort(compare);
    if (overlaps) {
      // Which threads share which objects matters too, so these are numbered for all threads together.
      const queue = this.numbered;
      const start = queue.length;
      this.walks++;
      for (const node of queue) node.walk = this.walks;
      for (const index of order) this.visit(threads[index], hash, queue);
      this.visitFrom(start, hash, queue);
      return { hash, order, twins: undefined };
    }
    const twins: number[] = [];
    for (const [slot, index] of order.entries()) {
      hash.addTagged(signatures[index].low, signatures[index].high);
      twins.push(slot > 0 && compare(index, order[slot - 1]) === 0 ? twins[slot - 1] : slot);
    }
    return { hash, order, twins };
  }

  /** The objects that `roots` lead to. It sees them as they were when the running step began. */
  reachableFrom(roots: readonly Value[]): Set<Value> {
    const reachable = new Set<Value>(roots);
    for (const object of reachable) {
      const contents = this.nodes.get(object as object)?.version.contents;
      if (contents === undefined) continue;
      const { values, frame, properties } = contents;
      for (const value of [frame, properties?.prototype].concat(
        values as [],
        (properties?.values ?? []) as [],
      ))
        if (typeof value === "object" || typeof value === "function") reachable.add(value);
    }
    return reachable;
  }

  private visit({ low, high, children }: Version, hash: Hash, queue: Node[]): void {
    hash.addTagged(low, high);
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      if (child.walk !== this.walks) {
        child.walk = this.walks;
        child.ordinal = queue.push(child);
      }
      hash.add(child.ordinal);
    }
  }

  /**
   * A changed object of the base counts even when it is garbage, and so does all that it points to. The first
   * node of a linked queue would keep every later one. If that is event, this gives the base's garbage.
   */
  clingingGarbage(roots: readonly Value[]): number[] {
    const reachable = this.reachableFrom(roots);
    this.hash(roots);
    const garbage = [...this.nodes.values()].filter((node) => !reachable.has(node.object));
    if (garbage.filter(({ walk }) => walk === this.walks).length < MUCH_GARBAGE) return [];
    return garbage.map(({ baseNumber }) => baseNumber).filter((number) => number !== NOT_BASE);
  }

  private restorePlaces(): void {
    if (this.places.size > 0)
      for (const { object, version } of this.places) restore(object, version.contents, true);
  }

  private noteChangedBase(node: Node, original: Version): void {
    node.original = original;
    this.changedBase.push(node);
    this.changedBase.sort((left, right) => left.baseNumber - right.baseNumber);
  }

  private register(node: Node): void {
    this.nodes.set(node.object, node);
    if (node.version?.contents.tag === Entry) this.places.add(node);
  }

  /** Reading one node can create more, which this loop then reaches too. */
  private digestCreated(): void {
    for (const node of this.created) {
      node.version = this.digest(this.read(node));
      if (node.version.contents.tag === Entry) this.places.add(node);
    }
  }

  private read({ object, isFrame, change, version }: Node): Contents {
    if (isFrame) return frameContents(object as Frame);
    const earlier = change === "values" ? version.contents.properties : undefined;
    const hadAttributes =
      change === undefined ? this.reshapedWhileFresh.has(object) : version.contents.properties?.attributes;
    return contentsOf(object, earlier, change === "anything" || !!hadAttributes, this.mask);
  }

  /** For what is kept outside the heap but points into it. If it leads to fresh objects, `commit` must follow. */
  digestValues(values: readonly Value[]): Version {
    return this.digest({
      tag: undefined,
      values,
      frame: undefined,
      properties: undefined,
      restore: undefined,
    });
  }

  private digest(contents: Contents): Version {
    const { tag, values, frame, properties } = contents;
    const hash = new Hash();
    const children: Node[] = [];
    hash.addTagged(this.constants.numberOf(tag), values.length);
    for (const value of values) this.addValue(value, hash, children);
    if (frame !== undefined) this.addObject(frame, true, hash, children);
    if (properties !== undefined) {
      hash.addTagged(properties.locked, properties.values.length);
      this.addValue(properties.prototype, hash, children);
      if (properties.keys !== undefined) hash.add(this.numberOfKeys(properties.keys));
      for (const value of properties.values) this.addValue(value, hash, children);
      properties.attributes?.forEach((flags, index) => {
        if (flags !== PLAIN) hash.addTagged(index, flags ?? PLAIN);
      });
    }
    return { contents, low: hash.low, high: hash.high, children };
  }

  private numberOfKeys(keys: Keys): number {
    keys.number ??= this.constants.numberOf(keys.list.map((key) => this.constants.numberOf(key)).join());
    return keys.number;
  }

  private addValue(value: Value, hash: Hash, children: Node[]): void {
    if (typeof value === "number") hash.addNumber(value);
    else if (typeof value === "boolean") hash.add(value ? 3 : 4);
    else if (value === undefined || value === null) hash.add(value === null ? 5 : 6);
    else if (typeof value === "object" || typeof value === "function")
      this.addObject(value, false, hash, children);
    else hash.addTagged(7, this.constants.numberOf(value));
  }

  private addObject(object: object, isFrame: boolean, hash: Hash, children: Node[]): void {
    let node = this.nodes.get(object);
    if (node === undefined) {
      if (!isFrame && (hasTwin(object) || isHardened(object))) {
        hash.addTagged(7, this.constants.numberOf(object));
        return;
      }
      node = new Node(
        object,
        isFrame,
        this.hasBase || this.loose.has(this.nodes.size) || this.own.includes(object)
          ? NOT_BASE
          : this.nodes.size,
      );
      this.nodes.set(object, node);
      this.created.push(node);
    }
    hash.addTagged(8, node.baseNumber);
    if (node.baseNumber === NOT_BASE) children.push(node);
  }
}

function setVersion(node: Node, version: Version): void {
  const [from, to] = [node.version.contents.properties, version.contents.properties];
  node.version = version;
  const hasShape = from !== undefined && to !== undefined && haveSameShape(from, to);
  if (hasShape && to.keys !== undefined && !Array.isArray(node.object))
    changeValues(node.object as GuestObject, to.keys, from, to);
  else restore(node.object, version.contents, hasShape);
}
