// Who gets how much CPU time. The quantum is 10 ms.

import {
  between,
  call,
  computeUntil,
  expectError,
  expectWithin,
  joinAll,
  rising,
  shuffled,
  sleepUntil,
  spawnMany,
  times,
} from "sojourn:test";
import {
  coreCount,
  gettid,
  now,
  sleep,
  spawn,
  spawnProcess,
  waitProcess,
  writeFile,
  yieldCpu,
} from "sojourn";

const SPAN = 3000;
/** Stride scheduling is never more than a few quanta out, however long it runs. */
const TOLERANCE = 45;

function setOwn(tickets: number): void {
  call("setTickets", undefined, tickets);
}

function expectShares(tickets: readonly number[], used: readonly number[], span: number): void {
  const total = tickets.reduce((sum, count) => sum + count, 0);
  for (const [index, count] of tickets.entries()) {
    const [fair, slack] = [(coreCount() * span * count) / total, coreCount() * TOLERANCE];
    const what = `the CPU time of thread ${index + 1}, with ${count} of ${total} tickets for ${span} ms,`;
    expectWithin(what, used[index], fair - slack, fair + slack);
  }
}

/** Gives each of `tickets` to a thread, and returns what `body` gives in each. Their priorities must not matter. */
function compete(tickets: readonly number[], body: (index: number) => number, set = setOwn): number[] {
  const run = (index: number): number => {
    set(tickets[index]);
    sleepUntil(5);
    return body(index);
  };
  return joinAll(spawnMany("thread", tickets.length, run, () => ({ priority: between(1, 60) })));
}

/** Unequal enough for equal shares to be far out. */
function unequal(): number[] {
  const unit = between(20, 100);
  return shuffled([unit, 2 * unit + between(0, 19), between(4, 7) * unit]);
}

export function proportions(set = setOwn): void {
  const tickets = unequal();
  expectShares(
    tickets,
    compete(tickets, () => computeUntil(SPAN), set),
    SPAN,
  );
}

export function badArguments(): void {
  for (const tickets of [1, 1000]) call("setTickets", gettid(), tickets);
  for (const tickets of [0, -between(1, 9), 1001, 2.5, "7", undefined])
    expectError(`setting ${JSON.stringify(tickets)} tickets`, "EINVAL", () =>
      call("setTickets", undefined, tickets),
    );
  expectError("setting the tickets of no thread", "ESRCH", () => call("setTickets", between(50, 99), 10));
}

export function largeCounts(): void {
  const tickets = shuffled([between(510, 560), between(950, 1000), between(5, 9)]);
  expectShares(
    tickets,
    compete(tickets, () => computeUntil(SPAN)),
    SPAN,
  );
}

export function inherited(): void {
  const tickets = [100, between(250, 600)];
  const first = spawn(() => computeUntil(SPAN), { name: "thread 1" });
  setOwn(tickets[1]);
  expectShares(tickets, joinAll([first, spawn(() => computeUntil(SPAN), { name: "thread 2" })]), SPAN);

  const end = now() + SPAN / 2;
  writeFile("/tmp/child.ts", `import { now, work } from "sojourn"; while (now() < ${end}) work(1);`);
  const child = spawnProcess("/tmp/child.ts");
  const fair = ((SPAN / 2) * tickets[1]) / (tickets[0] + tickets[1]);
  const what = `the CPU time of a thread with ${tickets[1]} tickets, in ${SPAN / 2} ms beside a program that it started,`;
  expectWithin(what, computeUntil(end), fair - TOLERANCE, fair + TOLERANCE);
  waitProcess(child);
}

export function change(): void {
  const [few, many] = [between(80, 120), between(300, 500)];
  const measured = (): number => {
    computeUntil(SPAN / 2);
    return computeUntil(SPAN);
  };
  const threads = spawnMany("thread", 2, measured);
  for (const tickets of [
    [few, many],
    [many, few],
  ]) {
    for (const [index, { id }] of threads.entries()) call("setTickets", id, tickets[index]);
    if (now() < SPAN / 3) sleepUntil(SPAN / 3);
  }
  expectShares([many, few], joinAll(threads), SPAN / 2);
}

export function latecomers(): void {
  const tickets = unequal();
  const start = between(1000, 1500);
  const measured = (): number => computeUntil(start + SPAN / 2);
  const body = (index: number): number => {
    if (index === 0) computeUntil(start);
    else sleepUntil(start);
    // The first has run all along, the second has slept, and the third is new.
    return index === 2 ? spawn(measured, { name: "newcomer" }).join() : measured();
  };
  expectShares(tickets, compete(tickets, body), SPAN / 2);
}

export function shortTurns(): void {
  const tickets = unequal();
  const burst = between(1, 3);
  const body = (index: number): number =>
    index === 0 ? computeUntil(SPAN, burst, yieldCpu) : computeUntil(SPAN);
  expectShares(tickets, compete(tickets, body), SPAN);
}

export function naps(): void {
  const tickets = [between(20, 40), between(300, 400)];
  const body = (index: number): number =>
    index === 0 ? computeUntil(SPAN, 8, () => sleep(0.1)) : computeUntil(SPAN);
  expectShares(tickets, compete(tickets, body), SPAN);
}

export function twoCores(): void {
  const tickets = shuffled([...rising(3, 50, 90), ...times(3, () => between(150, 200))]);
  expectShares(
    tickets,
    compete(tickets, () => computeUntil(SPAN)),
    SPAN,
  );
}
