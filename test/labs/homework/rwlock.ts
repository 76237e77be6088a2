import { Cond, Mutex } from "sojourn";

export class FairLock {
  private readonly mutex = new Mutex();
  private readonly changed = new Cond();
  private nextTicket = 0;
  /** A reader passes the turn on as it enters, and a writer as it leaves. */
  private turn = 0;
  private readers = 0;

  readLock(): void {
    this.mutex.lock();
    const ticket = this.nextTicket++;
    while (ticket !== this.turn) this.changed.wait(this.mutex);
    this.readers++;
    this.passTurn();
    this.mutex.unlock();
  }

  readUnlock(): void {
    this.mutex.lock();
    if (--this.readers === 0) this.changed.broadcast();
    this.mutex.unlock();
  }

  writeLock(): void {
    this.mutex.lock();
    const ticket = this.nextTicket++;
    while (ticket !== this.turn || this.readers > 0) this.changed.wait(this.mutex);
    this.mutex.unlock();
  }

  writeUnlock(): void {
    this.mutex.lock();
    this.passTurn();
    this.mutex.unlock();
  }

  private passTurn(): void {
    this.turn++;
    this.changed.broadcast();
  }
}
