// One scene for each event that changes what a thread should inherit. Every cue is followed by `verify`.

import { between, expectEqual, settle, shuffled, times } from "sojourn:test";
import { Semaphore, sleep } from "sojourn";
import { Actor, curtain, type Prop, priorities, prop, verify } from "./cast.ts";

function actors(...names: string[]): Actor[] {
  return priorities(names.length).map((priority, index) => new Actor(names[index], priority));
}

/** Each actor holds a mutex, and waits for that of the one before. */
function link(chained: readonly Actor[]): Prop[] {
  const props = chained.map(({ name }) => prop(`${name}'s mutex`));
  for (const [index, actor] of chained.entries()) {
    actor.lock(props[index]);
    if (index > 0) actor.lock(props[index - 1]);
  }
  return props;
}

export function oneLock(): void {
  const [low, medium, high] = actors("low", "medium", "high");
  const [plain, a] = [prop("a plain mutex", { protocol: "none" }), prop("A")];
  low.lock(plain);
  high.lock(plain);
  low.unlock(plain);
  low.lock(a);
  medium.lock(a);
  high.lock(a);
  low.unlock(a);
  high.unlock(a);
  curtain();
}

export function severalLocks(): void {
  const [owner, ...waiters] = actors("owner", "first", "second", "third");
  const props = [prop("A"), prop("B"), prop("C")];
  const ceiling = prop("a ceiling mutex", { protocol: "ceiling", ceiling: waiters[0].base + 1 });
  for (const held of shuffled([...props, ceiling])) owner.lock(held);
  for (const index of shuffled([0, 1, 2])) waiters[index].lock(props[index]);
  for (const held of [props[1], props[2], ...shuffled([props[0], ceiling])]) owner.unlock(held);
  curtain();
}

export function chain(): void {
  const chained = actors(...times(between(10, 12), (index) => `link ${index + 1}`));
  const props = link(chained);
  chained[0].unlock(props[0]);
  chained[1].unlock(props[1]);
  curtain();
}

export function timeOut(): void {
  const [low, middle, patient, hasty] = actors("low", "middle", "patient", "hasty");
  const [, outer] = link([low, middle]);
  const limit = between(10, 30);
  patient.lock(outer, 2 * limit);
  hasty.lock(outer, limit);
  for (const { name } of [hasty, patient]) {
    sleep(limit);
    verify(`after ${name} has timed out`);
  }
  curtain();
}

export function killedWaiter(): void {
  const [low, middle, second, first] = actors("low", "middle", "second", "first");
  const [, outer] = link([low, middle]);
  for (const waiter of shuffled([first, second])) waiter.lock(outer);
  for (const victim of [first, second, middle]) victim.kill();
  curtain();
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
  curtain();
}

export function newOwner(): void {
  const [low, left, heir] = actors("low", "left behind", "heir");
  const a = prop("A");
  for (const actor of [low, left, heir]) actor.lock(a);
  low.unlock(a);
  heir.rebase(low.base);
  heir.unlock(a);
  curtain();
}

export function queues(): void {
  const [owner, rival, donor] = actors("owner", "rival", "donor");
  const [a, gate] = [prop("A"), new Semaphore(0, { name: "gate" })];
  owner.lock(a);
  for (const actor of [rival, owner]) actor.tell(() => gate.wait());
  donor.lock(a);
  gate.post();
  settle();
  expectEqual(
    "who gets a semaphore's unit, the raised owner or its rival",
    owner.isIdle ? "owner" : "rival",
    "owner",
  );
  curtain();
}

export function deadlock(): void {
  const [one, other, donor] = actors("one", "other", "donor");
  const [first, second] = link([one, other]);
  one.lock(second, 200);
  donor.lock(first, 20);
  sleep(30);
  verify("after a donor to a cycle of waits has timed out");
  curtain();
}

export function improvised(): void {
  const company = actors("ann", "bob", "cat", "dan", "eve");
  const props = [prop("A"), prop("B"), prop("C"), prop("D")];
  for (let cue = 0; cue < 60; cue++) {
    const actor = company[between(0, company.length - 1)];
    // Mutexes are taken in order, so there is no deadlock.
    const allowed = props.slice(props.findLastIndex((held) => actor.held.has(held)) + 1);
    const choice = between(0, 3);
    if (!actor.isIdle || choice === 0) actor.rebase(priorities(1)[0]);
    else if (allowed.length === 0 || (choice === 1 && actor.held.size > 0))
      actor.unlock(shuffled([...actor.held])[0]);
    else actor.lock(allowed[between(0, Math.min(1, allowed.length - 1))]);
  }
  curtain();
}
