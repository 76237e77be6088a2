/* A bounded buffer of CAPACITY, with PAIRS producers and as many consumers, and ITEMS for each. */
bool mutex, asleep[2 * PAIRS];
chan buffer = [CAPACITY] of { byte };
chan notFull = [PAIRS] of { byte };
chan notEmpty = [PAIRS] of { byte };

inline lock() { atomic { !mutex -> mutex = true } }
inline wait(queue) { atomic { queue ! _pid; asleep[_pid] = true; mutex = false }; !asleep[_pid]; lock() }
inline signal(queue) {
  atomic {
    if
    :: nempty(queue) -> queue ? woken; asleep[woken] = false; woken = 0
    :: empty(queue)
    fi
  }
}

active [PAIRS] proctype produce() {
  byte round, woken;
  for (round : 0 .. ITEMS - 1) {
    lock();
    do
    :: full(buffer) -> wait(notFull)
    :: nfull(buffer) -> break
    od;
    buffer ! _pid * ITEMS + round;
    signal(notEmpty);
    mutex = false
  }
}

active [PAIRS] proctype consume() {
  byte round, woken;
  for (round : 0 .. ITEMS - 1) {
    lock();
    do
    :: empty(buffer) -> wait(notEmpty)
    :: nempty(buffer) -> break
    od;
    buffer ? _;
    signal(notFull);
    mutex = false
  }
}
