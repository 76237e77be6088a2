// Everyone comes through one turnstile, in order of arrival. A writer waits for the room while standing in it,
// so later readers queue behind the writer, and the room empties.
import { checkOptions } from "../options.ts";
import { Semaphore } from "../sync.ts";
import { ReadersFirstLock } from "./readers-first.ts";

export class FairReadWriteLock extends ReadersFirstLock {
  readonly #turnstile: Semaphore;

  constructor(options: { name?: string } = {}) {
    const { name = "lock" } = checkOptions("FairReadWriteLock", options, { name: 0 });
    super({ name });
    this.#turnstile = new Semaphore(1, { name: `${name}.turnstile` });
  }

  override lockRead(): void {
    this.#turnstile.wait();
    super.lockRead();
    this.#turnstile.post();
  }

  override lockWrite(): void {
    this.#turnstile.wait();
    super.lockWrite();
    this.#turnstile.post();
  }
}
