// What every lock offers. `Mutex` fits it too.

export interface Lock {
  /** Returns when the caller alone holds the lock. */
  lock(): void;
  /** Only the holder may call this. Unlike a `Mutex`, a lock built from atomic words does not know who that is. */
  unlock(): void;
}

/** Runs `body` with `lock` held, and unlocks even if it throws. */
export function withLock<T>(lock: Lock, body: () => T): T {
  lock.lock();
  try {
    return body();
  } finally {
    lock.unlock();
  }
}
