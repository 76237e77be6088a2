// The first reader in takes the room for all readers, and the last one out gives it back. So readers whose
// visits overlap can keep a writer out for ever.
import { checkOptions } from "../options.ts";
import { Mutex, Semaphore } from "../sync.ts";
import { SysError } from "../syscall.ts";
import type { ReadWriteLock } from "./read-write-lock.ts";

export class ReadersFirstLock implements ReadWriteLock {
  /** Not a mutex, since the reader who gives it back need not be the one who took it. */
  readonly #room: Semaphore;
  /** Guards `#readers`. */
  readonly #counting: Mutex;
  #readers = 0;
  /** Guarded by `#room`. */
  #isWriting = false;

  constructor(options: { name?: string } = {}) {
    const { name = "lock" } = checkOptions("ReadersFirstLock", options, { name: 0 });
    this.#room = new Semaphore(1, { name: `${name}.room` });
    this.#counting = new Mutex({ name: `${name}.counting` });
  }

  lockRead(): void {
    this.#counting.lock();
    if (++this.#readers === 1) this.#room.wait();
    this.#counting.unlock();
  }

  unlockRead(): void {
    this.#counting.lock();
    const wasReading = this.#readers > 0;
    if (wasReading && --this.#readers === 0) this.#room.post();
    this.#counting.unlock();
    if (!wasReading) throw new SysError("EPERM", "unlockRead was called, but nobody is reading");
  }

  lockWrite(): void {
    this.#room.wait();
    this.#isWriting = true;
  }

  unlockWrite(): void {
    if (!this.#isWriting) throw new SysError("EPERM", "unlockWrite was called, but nobody is writing");
    this.#isWriting = false;
    this.#room.post();
  }
}
