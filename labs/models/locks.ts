// A model of several sleeping locks. Of the threads that want one, exactly one has it. Which one is left open.
import { Semaphore, sleep, spawn } from "sojourn";
import { between, expectThat, type Lock, pick, times } from "../kit.ts";
import { expectToStayAsleep } from "./polling.ts";

/** Long enough for a waiter that spins a little before it sleeps. */
const PAUSE = 5;

/** A thread that takes a lock, once or twice running, and each time holds it until it is told to leave. */
class User {
  readonly id: number;
  readonly leave = new Semaphore(0, { name: "its cue to unlock" });
  isInside = false;
  rounds = between(1, 2);

  constructor(
    readonly name: string,
    lock: Lock,
  ) {
    const use = (): void => {
      for (; this.rounds > 0; this.rounds--) {
        lock.lock();
        this.isInside = true;
        this.leave.wait();
        this.isInside = false;
        lock.unlock();
      }
    };
    this.id = spawn(use, { name }).id;
  }
}

/** Has threads come to and leave several locks at random. Locks must not affect each other, and waiters must not poll. */
export function useLocksAtRandom(makeLock: () => Lock): void {
  const locks = times(3, (index) => ({ name: `lock ${index + 1}`, lock: makeLock(), users: [] as User[] }));
  let started = 0;
  const arrive = ({ lock, users }: (typeof locks)[number]): unknown =>
    users.push(new User(`user ${++started}`, lock));
  const leave = ({ users }: (typeof locks)[number]): void =>
    users.find(({ isInside }) => isInside)?.leave.post();
  const compare = (): void => {
    sleep(PAUSE);
    for (const entry of locks) {
      entry.users = entry.users.filter(({ rounds }) => rounds > 0);
      const holders = entry.users.filter(({ isInside }) => isInside).map(({ name }) => name);
      if (entry.users.length === 0 || holders.length === 1) continue;
      const names = entry.users.map(({ name }) => name).join(", ");
      const seen = holders.length === 0 ? "they all wait, though it is free" : `${holders.join(" and ")} do`;
      expectThat(`one of the threads that want ${entry.name} (${names}) holds it`, false, seen);
    }
  };

  for (let step = 0; step < 60; step++) {
    const entry = pick(locks);
    if (between(0, 2) > 0) leave(entry);
    if (between(0, 1) > 0) arrive(entry);
    compare();
  }
  // A long queue.
  for (let count = 0; count < 36; count++) {
    arrive(locks[0]);
    if (count % 12 === 11) leave(locks[0]);
    compare();
  }
  sleep(10 * PAUSE);
  expectToStayAsleep(locks.flatMap(({ users }) => users));
  while (locks.some(({ users }) => users.length > 0)) {
    for (const entry of locks) leave(entry);
    compare();
  }
}
