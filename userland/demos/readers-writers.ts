// Many may read at once, but a writer must be alone. The first reader in locks writers out, and the last one out
// lets them in. The count of readers is shared too, and without its own lock it goes wrong. Even with one,
// readers whose visits overlap can starve a writer. A fair lock makes new readers queue behind it.
import {
  assert,
  FairReadWriteLock,
  print,
  progress,
  ReadersFirstLock,
  type ReadWriteLock,
  Semaphore,
  sleep,
  spawnTeam,
  work,
} from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, readers, writers, rounds, forever } = chooseVariant({
  name: "readers-writers",
  summary: "Many may read at once, but a writer must be alone.",
  variants: {
    "unguarded-count": "readers count themselves with no lock",
    "readers-first": "a reader never waits for a writer that only waits",
    fair: "readers and writers go in order of arrival",
  },
  options: {
    readers: { help: "threads that read", usual: 2, most: 30 },
    writers: { help: "threads that write", usual: 1, most: 30 },
    rounds: { help: "visits by each", usual: 2, most: 10_000 },
    forever: { help: "visit again and again, for check --starvation" },
  },
});

/**
 * `ReadersFirstLock` without the mutex round its count. Two readers can both think that they are the first.
 * Or the second can walk in while the first, already counted, still waits for the room.
 */
function unguardedCount(): ReadWriteLock {
  const room = new Semaphore(1, { name: "room" });
  let reading = 0;
  return {
    lockRead(): void {
      const others = reading;
      sleep(5); // Stands for a preemption at the worst moment.
      reading = others + 1;
      if (others === 0) room.wait();
    },
    unlockRead(): void {
      if (--reading === 0) room.post();
    },
    lockWrite: (): void => room.wait(),
    unlockWrite: (): void => room.post(),
  };
}

const lock: ReadWriteLock = {
  "unguarded-count": unguardedCount,
  "readers-first": () => new ReadersFirstLock(),
  fair: () => new FairReadWriteLock(),
}[variant]();

const visits = forever ? Infinity : rounds;
let halfWritten = false;

function read(name: string, number: number): void {
  work(2 * (number - 1)); // Readers come one after another, so that their visits overlap.
  for (let left = visits; left > 0; left--) {
    lock.lockRead();
    print(`${name} reads`);
    work(4);
    assert(!halfWritten, `${name} reads while a writer writes`);
    progress();
    lock.unlockRead();
  }
}

function write(name: string): void {
  for (let left = visits; left > 0; left--) {
    work(3);
    print(`${name} wants to write`);
    lock.lockWrite();
    assert(!halfWritten, `${name} writes while another writer does`);
    halfWritten = true;
    print(`${name} writes`);
    work(4);
    halfWritten = false;
    progress();
    lock.unlockWrite();
  }
}

spawnTeam("reader", readers, read);
spawnTeam("writer", writers, write);
