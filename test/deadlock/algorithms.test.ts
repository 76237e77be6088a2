// The safety test, detection and cycles, against a search of every order.
import { expect, test } from "vitest";
import { findResourceCycle } from "../../userland/lib/resources/cycles.ts";
import { detectDeadlock, testSafety } from "../../userland/lib/resources/reduction.ts";
import { judgeRequest } from "../../userland/lib/resources/request.ts";
import { dice, randomState, sum } from "./tables.ts";

const DRIVES = { available: [3], allocation: [[5], [2], [2]], need: [[5], [2], [7]] };

/** Every order in which processes could finish, to as far as it goes. */
function ordersOf(state, done = []) {
  const free = sum([state.available, ...done.map((process) => state.allocation[process])]);
  const able = [...state.need.keys()].filter(
    (process) => !done.includes(process) && state.need[process].every((count, type) => count <= free[type]),
  );
  return able.length === 0 ? [done] : able.flatMap((process) => ordersOf(state, [...done, process]));
}

test("the steps for the tape drives", () => {
  const steps = testSafety(DRIVES).steps.map(
    ({ process, work, finishes }) => `P${process} ${work} ${finishes}`,
  );
  expect(steps).toEqual(["P0 3 false", "P1 3 true", "P2 5 false", "P0 5 true", "P2 10 true"]);
});

test("each answer to a request", () => {
  const verdicts = [
    [1, 3],
    [0, 4],
    [2, 1],
    [1, 2],
  ].map(([process, count]) => judgeRequest(DRIVES, process, [count]).verdict);
  expect(verdicts).toEqual(["above-claim", "unavailable", "unsafe", "granted"]);
  expect(() => judgeRequest(DRIVES, 3, [1])).toThrow(/no process 3/);
  expect(() => testSafety({ ...DRIVES, available: [3, 1] })).toThrow(RangeError);
});

test("the sequence is one that works, and no order finishes more", () => {
  const seen = new Set();
  for (let seed = 1; seed <= 500; seed++) {
    const state = randomState(dice(seed));
    const orders = ordersOf(state);
    const { safe, sequence, stuck } = testSafety(state);
    expect(orders).toContainEqual(sequence);
    expect(stuck).toEqual([...state.need.keys()].filter((process) => !orders.flat().includes(process)));
    expect(safe).toBe(orders.some((order) => order.length === state.need.length));
    seen.add(safe);
  }
  expect(seen.size).toBe(2);
});

test("with single instances, a cycle and a deadlock are the same thing", () => {
  const seen = new Set();
  for (let seed = 1; seed <= 500; seed++) {
    const { below, list } = dice(seed);
    const owners = list(4, () => below(5));
    const allocation = list(4, (process) => owners.map((owner) => Number(owner === process)));
    const request = list(4, (process) => owners.map((owner) => Number(owner !== process && below(3) === 0)));
    const { deadlocked } = detectDeadlock({
      allocation,
      request,
      available: owners.map((owner) => Number(owner === 4)),
    });
    expect(findResourceCycle(allocation, request, [..."abcd"], [..."wxyz"]).length > 0).toBe(
      deadlocked.length > 0,
    );
    seen.add(deadlocked.length > 0);
  }
  expect(seen.size).toBe(2);
});
