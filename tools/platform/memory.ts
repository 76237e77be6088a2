// The host cannot survive running out of memory. The machine's own limits are counted for each process, so
// they do not save a small heap, or one that many processes fill together. This does.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** One step can more than double what is in use, as when an array grows. */
const SAFE_SHARE = 1 / 3;
/** The contents of typed arrays lie outside the heap. */
const MOST_EXTERNAL = 2 * 2 ** 30;

const MOST_FOR_SEARCH = 1.5 * 2 ** 30;
/** A search that still uses more of its limit than this after a collection would do little but collect. */
const MOST_AFTER_COLLECTING = 0.85;

/** From Node 24 the heap's limit counts up to this much more room for young objects, which lasting ones cannot use. */
const EXTRA_YOUNG = Number.parseInt(process.versions.node, 10) >= 24 ? 144 * 2 ** 20 : 0;

let collect: (() => void) | undefined;
/** What survived the last collection, in the measure of `pressure`. */
let settled = 0;

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc") as () => void;
  collect();
  // The typed arrays that one collection frees are still counted until the next.
  collect();
}

function heapLimit(): number {
  const { heap_size_limit } = getHeapStatistics();
  return Math.max(heap_size_limit - EXTRA_YOUNG, heap_size_limit / 2);
}

/** 1 is as much as is safe. */
function pressure(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return Math.max(used_heap_size / (SAFE_SHARE * heapLimit()), external_memory / MOST_EXTERNAL);
}

export function isMemoryShort(): boolean {
  // Most of it may be garbage. Collecting is slow, so it waits for some growth since the last time.
  if (pressure() < Math.max(1, settled + 0.15)) return false;
  collectGarbage();
  settled = pressure();
  const isShort = settled >= 1;
  // The machine is about to end a process, and what is left after that is not known.
  if (isShort) settled = 0;
  return isShort;
}

function memoryInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** A search stops well short of what the host has. */
export function exhaustedSearchMemory(): number | undefined {
  const limit = Math.min(MOST_FOR_SEARCH, 0.6 * heapLimit());
  if (memoryInUse() <= limit) return undefined;
  // It may be garbage, and not even the search's own.
  collectGarbage();
  return memoryInUse() > MOST_AFTER_COLLECTING * limit ? limit : undefined;
}
