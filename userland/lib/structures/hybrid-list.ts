// A list with a lock for every few nodes: hand-over-hand from segment to segment, and plain within each.

import { requireWhole } from "../arguments.ts";
import { type Coupled, walk } from "./coupling.ts";
import type { ListWithRemoval } from "./list.ts";
import { type NewLock, newMutex } from "./new-lock.ts";
import { PlainList } from "./plain-list.ts";

interface Segment<Key> extends Coupled<Segment<Key>> {
  list: PlainList<Key>;
  size: number;
}

export class HybridList<Key> implements ListWithRemoval<Key> {
  readonly #nodesToALock: number;
  readonly #newLock: NewLock;
  /** Always the first segment, and the only one that may be empty. */
  readonly #head: Segment<Key>;

  constructor(nodesToALock = 16, newLock: NewLock = newMutex) {
    this.#newLock = newLock;
    this.#nodesToALock = requireWhole(nodesToALock, "the number of nodes to a lock", 1);
    this.#head = { lock: newLock("head"), list: new PlainList(), size: 0, next: null };
  }

  insert(key: Key): void {
    const head = this.#head;
    head.lock.lock();
    if (head.size === this.#nodesToALock) {
      // The nodes of a full head move to a new segment behind it.
      head.next = { lock: this.#newLock("segment"), list: head.list, size: head.size, next: head.next };
      head.list = new PlainList();
      head.size = 0;
    }
    head.list.insert(key);
    head.size++;
    head.lock.unlock();
  }

  has(key: Key): boolean {
    return walk(this.#head, ({ list }) => list.has(key));
  }

  /** Each segment is searched from the one before it, whose lock it takes to unlink an empty one. */
  remove(key: Key): boolean {
    return walk(this.#head, (previous) => {
      if (previous === this.#head && removeFrom(previous, key)) return true;
      const segment = previous.next;
      if (segment === null) return false;
      segment.lock.lock();
      const wasThere = removeFrom(segment, key);
      if (segment.size === 0) previous.next = segment.next;
      segment.lock.unlock();
      return wasThere;
    });
  }

  keys(): Key[] {
    const segments: Key[][] = [];
    walk(this.#head, ({ list }) => {
      segments.push(list.keys());
      return false;
    });
    return segments.flat();
  }
}

/** Needs the segment's lock. */
function removeFrom<Key>(segment: Segment<Key>, key: Key): boolean {
  const wasThere = segment.list.remove(key);
  if (wasThere) segment.size--;
  return wasThere;
}
