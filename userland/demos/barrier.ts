// No thread may start a round until all have finished the last. A bare counter does that once: the last to
// arrive sets it back to 0, and the others wait to see 0. But used twice in a row, a fast thread counts itself
// into the next round before a slow one has looked, and both wait for ever. The cure is to wait for something
// that cannot change back so soon. The correct barriers are in /src/userland/lib/coordination.
import {
  Atomic,
  assert,
  type Barrier,
  BlockingBarrier,
  print,
  SenseBarrier,
  sleep,
  spawnTeam,
  TreeBarrier,
  work,
} from "sojourn";
import { limitPatience } from "../common/patience.ts";
import { chooseVariant } from "../common/variants.ts";

const { variant, threads, rounds } = chooseVariant({
  name: "barrier",
  summary: "No thread starts a round until all have finished the last.",
  variants: {
    counter: "wait for a counter to return to 0: breaks when used twice",
    sense: "wait for a sense that flips once a round",
    tree: "meet in pairs, then in pairs of pairs",
    blocking: "sleep on a condition variable",
  },
  options: {
    threads: { help: "threads that meet", usual: 3, least: 2, most: 32 },
    rounds: { help: "times that they meet", usual: 2, most: 1000 },
  },
});

function bareCounter(): Barrier {
  const count = new Atomic(0);
  const patience = limitPatience();
  print(`(If a thread misses the 0, ${patience.remedy}.)`);
  return {
    wait(member: number): void {
      const counted = count.fetchAndAdd(1) + 1;
      print(`T${member + 1} counts ${counted} of ${threads}`);
      if (counted === threads) {
        print(`T${member + 1} resets the count to 0`);
        count.store(0);
      } else {
        while (count.load() !== 0) sleep(10); // Stands for a preemption between two looks.
      }
      patience.renew();
    },
  };
}

const barrier: Barrier = {
  counter: bareCounter,
  sense: () => new SenseBarrier(threads),
  tree: () => new TreeBarrier(threads),
  blocking: () => new BlockingBarrier(threads),
}[variant]();

/** By round, then by thread. It needs no lock: each writes its own before the barrier, and reads after it. */
const finished = Array.from({ length: rounds }, (): boolean[] => new Array(threads).fill(false));

function compute(name: string, number: number): void {
  for (let round = 1; round <= rounds; round++) {
    work(number);
    print(`${name} finishes round ${round}`);
    finished[round - 1][number - 1] = true;
    barrier.wait(number - 1);
    assert(!finished[round - 1].includes(false), `${name} leaves round ${round} before all have finished it`);
  }
}

for (const thread of spawnTeam("T", threads, compute)) thread.join();
print("all rounds are done");
