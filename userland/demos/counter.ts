// counter: four ways for threads to count together.
//
// `count++` is a load and a store, so a bare counter loses increments. A lock mends that, and so does
// compare-and-swap, but either way every core fights for one word. A sloppy counter lets each core count by
// itself, and pays with a global count that lags. `measure counters` shows what each costs.
import {
  assert,
  CompareAndSwapCounter,
  type Counter,
  coreCount,
  LockedCounter,
  print,
  SloppyCounter,
  spawn,
} from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, threads, increments, threshold } = chooseVariant({
  name: "counter",
  summary: "Threads add to one counter, and no increment may be lost.",
  variants: {
    bare: "count++ with no lock",
    locked: "one lock around every operation",
    cas: "compare-and-swap, until it succeeds",
    sloppy: "a count for each core, moved to the global one at a threshold",
  },
  options: {
    threads: { help: "threads that count", usual: 2, most: 64 },
    increments: { help: "increments by each", usual: 3, most: 1_000_000 },
    threshold: { help: "where a sloppy local count moves to the global one", usual: 2, most: 1_000_000 },
  },
  notes: "Try: counter bare --increments 10000",
});

class BareCounter implements Counter {
  private count = 0;

  increment(): void {
    this.count++;
  }

  value(): number {
    return this.count;
  }
}

const cores = Math.min(threads, coreCount());
const counter: Counter = {
  bare: () => new BareCounter(),
  locked: () => new LockedCounter(),
  cas: () => new CompareAndSwapCounter(),
  sloppy: () => new SloppyCounter(threshold, undefined, cores),
}[variant]();

function count(core: number): void {
  for (let done = 0; done < increments; done++) counter.increment(core);
}

const workers = Array.from({ length: threads }, (_, index) =>
  spawn(() => count(index % cores), { name: `adder${index}`, cpu: index % cores }),
);
for (const worker of workers) worker.join();

const expected = threads * increments;
print(`${threads} x ${increments} increments make ${expected}. The counter reads ${counter.value()}.`);
if (counter instanceof SloppyCounter) {
  const { locals, exact } = counter.counts();
  print(`The cores still hold ${locals.join(" + ")}, and with those it is ${exact}.`);
  assert(Math.max(...locals) < threshold, "a local count reached the threshold and stayed");
  assert(exact === expected, "an increment was lost");
} else assert(counter.value() === expected, "an increment was lost");
