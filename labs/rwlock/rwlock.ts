// A readers-writer lock that serves threads in the order in which they came. handout.md has the rules.

export class FairLock {
  readLock(): void {
    throw new Error("TODO: readLock()");
  }

  readUnlock(): void {
    throw new Error("TODO: readUnlock()");
  }

  writeLock(): void {
    throw new Error("TODO: writeLock()");
  }

  writeUnlock(): void {
    throw new Error("TODO: writeUnlock()");
  }
}
