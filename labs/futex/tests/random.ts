// A random workload on the two calls, held against a model of the handout's rules.

import { atomicExchange, atomicLoad } from "sojourn:cpu";
import { between, expectEqual, joinAll, pick, shuffled, spawnMany, times } from "sojourn:test";
import { Waiters } from "sojourn:test/waiters";
import { sleep } from "sojourn";
import { wait, wake } from "./calls.ts";

/** Few, so that words often agree. Two of them agree in their low 32 bits. */
const VALUES = [0, 1, -1, 2 ** 32 + 1, -(2 ** 40)];

class Futex {
  readonly word = { value: pick(VALUES) };

  constructor(readonly name: string) {}

  wait(ms: number): boolean {
    const value = atomicLoad(this.word);
    const result = wait(this.word, value, ms);
    if (result !== "timeout")
      expectEqual(`the result of a wait for ${value} on a word that holds it`, result, "woken");
    return result === "woken";
  }
}

/** However many words are in use, each has a queue of its own. */
function manyWords(): void {
  const words = times(70, () => ({ value: 0 }));
  const waiters = spawnMany("waiter", words.length, (index) => wait(words[index], 0));
  sleep(100);
  for (const index of shuffled(times(words.length, (each) => each))) {
    expectEqual(
      `the threads that a wake finds on one of ${words.length} words with a waiter each`,
      wake(words[index], 9),
      1,
    );
    waiters[index].join();
  }
  joinAll(waiters);
}

export function randomCalls(): void {
  const waiters = new Waiters();
  const all = ["A", "B", "C"].map((name) => new Futex(`word ${name}`));

  const add = (queue: Futex): void => waiters.add(queue);
  const expectWake = ({ name, word }: Futex, count: number, due: number): void => {
    const { value } = word;
    const woken = wake(word, count);
    waiters.expectThat(`futexWake(${name}, ${count}) returns ${due}`, woken === due, `it returned ${woken}`);
    expectEqual(`${name} after a wake`, word.value, value);
  };
  const wakeSome = (queue: Futex): void => {
    times(between(1, 2), () => {
      const count = pick([0, 1, 1, 1, 2, 3, 2 ** 32]);
      waiters.note(`futexWake(${queue.name}, ${count})`);
      expectWake(queue, count, waiters.serve(queue, count));
    });
    if (between(0, 1) === 0) waiters.holdUp();
    else add(queue);
  };
  const store = ({ name, word }: Futex): void => {
    atomicExchange(word, pick(VALUES));
    waiters.note(`${name} is set to ${word.value}`);
  };
  const waitInVain = ({ name, word }: Futex): void => {
    const expected = pick(VALUES);
    const ms = expected === word.value ? pick([0, -1]) : pick([0, 1, Infinity]);
    const call = `futexWait(${name}, ${expected}, ${ms})`;
    waiters.note(`the main thread calls ${call}`);
    const due = expected === word.value ? "timeout" : "changed";
    const result = wait(word, expected, ms);
    waiters.expectThat(
      `${call} returns "${due}" while the word holds ${word.value}`,
      result === due,
      `it returned "${result}"`,
    );
  };

  const actions = [
    ...times(5, () => add),
    wakeSome,
    wakeSome,
    store,
    waitInVain,
    (): void => waiters.disturb(),
  ];
  times(150, () => waiters.step(() => pick(actions)(waiters.choose(all))));
  waiters.finish(all[0], (count) => expectWake(all[0], 999, count));
  manyWords();
}
