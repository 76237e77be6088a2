// What every readers-writer lock offers: any number of readers at once, or one writer.

export interface ReadWriteLock {
  lockRead(): void;
  /** EPERM if nobody is reading. */
  unlockRead(): void;
  lockWrite(): void;
  /** EPERM if nobody is writing. */
  unlockWrite(): void;
}
