// One scene for each event that changes what a thread should inherit. The model checks every step.

import { between, expectThat, settle, shuffled, times } from "sojourn:test";
import { Semaphore } from "sojourn";
import { Actor, endAll, type Lock, newLock, passTime, priorities } from "./model.ts";

function actors(...names: string[]): Actor[] {
  return priorities(names.length).map((priority, index) => new Actor(names[index], priority));
}

/** Each actor holds a mutex, and waits for that of the one before. */
function link(chained: readonly Actor[]): Lock[] {
  const locks = chained.map(({ name }) => newLock(`${name}'s mutex`));
  for (const [index, actor] of chained.entries()) {
    actor.lock(locks[index]);
    if (index > 0) actor.lock(locks[index - 1]);
  }
  return locks;
}

export function oneLock(): void {
  const [low, medium, high] = actors("low", "medium", "high");
  const [plain, a] = [newLock("a plain mutex", { protocol: "none" }), newLock("A")];
  low.lock(plain);
  high.lock(plain);
  low.unlock(plain);
  low.lock(a);
  medium.lock(a);
  high.lock(a);
  low.unlock(a);
  high.unlock(a);
  endAll();
}

export function severalLocks(): void {
  const [owner, ...waiters] = actors("owner", "first", "second", "third");
  const locks = [newLock("A"), newLock("B"), newLock("C")];
  const ceiling = newLock("a ceiling mutex", { protocol: "ceiling", ceiling: waiters[0].base + 1 });
  for (const held of shuffled([...locks, ceiling])) owner.lock(held);
  for (const index of shuffled([0, 1, 2])) waiters[index].lock(locks[index]);
  for (const held of [locks[1], locks[2], ...shuffled([locks[0], ceiling])]) owner.unlock(held);
  endAll();
}

export function chain(): void {
  const chained = actors(...times(between(10, 12), (index) => `link ${index + 1}`));
  const locks = link(chained);
  chained[0].unlock(locks[0]);
  chained[1].unlock(locks[1]);
  endAll();
}

export function timeOut(): void {
  const [low, middle, patient, hasty] = actors("low", "middle", "patient", "hasty");
  const [, outer] = link([low, middle]);
  patient.lock(outer, 2);
  hasty.lock(outer, 1);
  times(2, passTime);
  endAll();
}

export function killedWaiter(): void {
  const [low, middle, second, first] = actors("low", "middle", "second", "first");
  const [, outer] = link([low, middle]);
  for (const waiter of shuffled([first, second])) waiter.lock(outer);
  for (const victim of [first, second, middle]) victim.kill();
  endAll();
}

export function basePriority(): void {
  const levels = priorities(6);
  const [owner, middle, waiter] = ["owner", "middle", "waiter"].map(
    (name, index) => new Actor(name, levels[index + 1]),
  );
  const [inner] = link([owner, middle, waiter]);
  waiter.rebase(levels[5]);
  owner.rebase(levels[0]);
  waiter.rebase(levels[0]);
  owner.rebase(levels[4]);
  waiter.rebase(levels[5]);
  owner.unlock(inner);
  endAll();
}

export function newOwner(): void {
  const [low, left, successor] = actors("low", "left behind", "successor");
  const a = newLock("A");
  for (const actor of [low, left, successor]) actor.lock(a);
  low.unlock(a);
  successor.rebase(low.base);
  successor.unlock(a);
  endAll();
}

export function queues(): void {
  const [owner, rival, donor] = actors("owner", "rival", "donor");
  const [a, gate] = [newLock("A"), new Semaphore(0, { name: "gate" })];
  owner.lock(a);
  for (const actor of [rival, owner]) actor.tell(() => gate.wait());
  donor.lock(a);
  gate.post();
  settle();
  const claim = `a semaphore's unit goes to the owner, which has inherited ${donor.base}`;
  expectThat(claim, owner.isIdle, `it went to a rival at ${rival.base}`);
  endAll();
}

export function deadlock(): void {
  const [one, other, donor] = actors("one", "other", "donor");
  const [first, second] = link([one, other]);
  one.lock(second, 2);
  donor.lock(first, 1);
  times(2, passTime);
  endAll();
}
