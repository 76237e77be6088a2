// The two system calls. Each call gets a fresh address, since it is the word that names a queue.

import { addressOf, atomicAdd, atomicExchange, type Word } from "sojourn:cpu";
import {
  between,
  call,
  expectEqual,
  expectError,
  expectThat,
  expectToTake,
  expectWakeOrder,
  joinAll,
  measure,
  settle,
  spawnAcross,
  spawnMany,
  watch,
} from "sojourn:test";
import { spawn } from "sojourn";

export function wait(word: Word<number>, expected: number, timeout = Infinity): unknown {
  return call("futexWait", addressOf(word), expected, timeout);
}

export function wake(word: Word<number>, count: number): unknown {
  return call("futexWake", addressOf(word), count);
}

const value = between(-99, 99);
const word = { value };

export function changed(): void {
  expectEqual(
    "the result of a wait for a value that the word does not hold",
    wait(word, value + between(1, 9)),
    "changed",
  );
  expectEqual("the threads that a wake then finds", wake(word, 1), 0);
  expectEqual("the word", word.value, value);
}

export function wakeOrder(): void {
  measure(() =>
    expectWakeOrder(
      () => expectEqual("the result of a wait that is woken", wait(word, value), "woken"),
      () => expectEqual("the result of waking one of several", wake(word, 1), 1),
    ),
  );
}

export function wakeCount(): void {
  const [first, rest] = [between(2, 4), between(1, 3)];
  const woken = { value: 0 };
  const waiters = spawnMany("waiter", first + rest, () => {
    wait(word, value);
    atomicAdd(woken, 1);
  });
  settle();
  for (const [asked, found, total] of [
    [0, 0, 0],
    [first, first, first],
    [99, rest, first + rest],
  ]) {
    expectEqual(`the result of waking ${asked}`, wake(word, asked), found);
    settle();
    expectEqual("the waiters that are then awake", woken.value, total);
  }
  joinAll(waiters);
}

export function separateWords(): void {
  const twin = { value };
  const [first, second] = [word, twin].map((own, index) =>
    watch(`waiter ${index + 1}`, () => wait(own, value)),
  );
  settle();
  atomicExchange(twin, value + 1);
  expectEqual("the threads that a wake finds on one of two equal words", wake(twin, 9), 1);
  settle();
  expectThat("a wake on a word wakes its waiter", second.done(), "that one still waits");
  expectThat(
    "a wake on a word leaves the waiter on another asleep",
    !first.done(),
    `both woke, and both words held ${value}`,
  );
  wake(word, 1);
  first.join();
}

export function givingUp(): void {
  const ms = between(3, 30);
  wake(word, 1);
  expectEqual(
    "the result of a wait that nobody ends",
    expectToTake(`a wait of ${ms} ms`, ms, () => wait(word, value, ms)),
    "timeout",
  );
  expectToTake("a wait of half a millisecond", 0.5, () => wait(word, value, 0.5));
  expectEqual("the result of a wait of 0 ms", wait(word, value, 0), "timeout");
  const hasty = spawn(() => wait(word, value, ms), { name: "hasty" });
  const [victim, patient] = ["victim", "patient"].map((name) => watch(name, () => wait(word, value)));
  hasty.join();
  victim.kill();
  expectEqual("the threads that a wake finds, when two of three have given up", wake(word, 9), 1);
  patient.join();
}

export function badArguments(): void {
  for (const address of [word, 7, undefined, call("mutexCreate", {})]) {
    expectError("a wait on what is no address", "EINVAL", () => call("futexWait", address, value, 1));
    expectError("a wake on what is no address", "EINVAL", () => call("futexWake", address, 1));
  }
  for (const bad of ["0", 0.5, undefined])
    expectError(`a wait for the value ${JSON.stringify(bad)}`, "EINVAL", () =>
      call("futexWait", addressOf(word), bad, 1),
    );
  expectError("a wait whose time-out is a string", "EINVAL", () =>
    call("futexWait", addressOf(word), value, "1"),
  );
  expectError("a wait with no time-out given", "EINVAL", () => call("futexWait", addressOf(word), value));
  for (const count of [-1, 1.5, "1", undefined])
    expectError(`waking ${JSON.stringify(count)}`, "EINVAL", () => call("futexWake", addressOf(word), count));
}

export function noLostWake(): void {
  const waker = (): void => {
    atomicExchange(word, value + 1);
    wake(word, 1);
  };
  spawnAcross("waker", waker);
  wait(word, value);
}
