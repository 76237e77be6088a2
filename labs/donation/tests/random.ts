// Random workloads. After each step, every thread's priority is held against the definition.

import { between, pick, times } from "sojourn:test";
import { now, sleep } from "sojourn";
import { Actor, EPOCH, endAll, type Lock, newLock, passTime, priorities, verify } from "./model.ts";

function isAllowed(actor: Actor, lock: Lock): boolean {
  return actor.base <= (lock.ceiling ?? 63);
}

/** Mutexes are taken in any order, so cycles of waits come and go. */
function direct(actor: Actor, locks: readonly Lock[]): void {
  const choice = between(0, 9);
  const wanted = locks.filter((lock) => isAllowed(actor, lock) && (lock.owner !== actor || lock.recursive));
  if (actor.held.length === 0 || (choice < 5 && wanted.length > 0)) {
    actor.lock(pick(wanted), pick([0, 1, 2, Infinity, Infinity, Infinity]));
    return;
  }
  const lock = pick(actor.held);
  const isHeldOnce = actor.held.indexOf(lock) === actor.held.lastIndexOf(lock);
  if (choice < 8 && isHeldOnce) actor.waitOnCondition(lock);
  else if (choice === 8 && isAllowed(actor, lock)) actor.relock(lock);
  else actor.unlock(lock);
}

export function improvised(): void {
  let started = 0;
  const newActor = (): Actor => new Actor(`thread ${++started}`, priorities(1)[0]);
  const actors = times(7, newActor);
  const locks = [
    newLock("A"),
    newLock("B"),
    newLock("C", { protocol: "inherit", recursive: true }),
    newLock("D", { protocol: "none" }),
    newLock("E", { protocol: "ceiling", ceiling: between(25, 45) }),
  ];
  for (let step = 0; step < 200; step++) {
    const index = between(0, actors.length - 1);
    const actor = actors[index];
    const choice = between(0, 9);
    if (now() % EPOCH > 0.9 * EPOCH) passTime();
    if (actor.isIdle && choice > 0) direct(actor, locks);
    else if (actor.returnsTo !== null && (actor.returnsTo.owner !== null || choice > 7)) actor.signal();
    else if (actor.awaited?.ceiling !== undefined && isAllowed(actor, actor.awaited)) actor.rebase(58);
    else if (choice === 1 || choice === 2) {
      actor.kill();
      actors[index] = newActor();
    } else if (choice === 3) passTime();
    else actor.rebase(priorities(1)[0]);
  }
  endAll();
}

/** Longer than any limit that looks generous. */
export function longChain(): void {
  const [base, ...higher] = priorities(4);
  const links = times(between(130, 140), (index) => new Actor(`link ${index + 1}`, base));
  const locks = links.map(({ name }) => newLock(`${name}'s mutex`));
  for (const [index, link] of links.entries()) link.ask(locks[index]);
  // Short chains are joined into longer ones, which is the cheapest order for a kernel that walks all of each.
  for (let length = 1; length < links.length; length *= 2)
    for (let index = length; index < links.length; index += 2 * length) links[index].ask(locks[index - 1]);
  sleep(EPOCH / 10);
  verify("when each link waits for the one before");

  const donor = new Actor("donor", higher[1]);
  donor.lock(locks[locks.length - 1]);
  donor.rebase(higher[2]);
  donor.rebase(higher[0]);
  donor.kill();
  for (const { thread } of links.reverse()) thread.kill();
}
