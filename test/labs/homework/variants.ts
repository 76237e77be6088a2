// Other answers to each homework. Each is a whole file, or pairs of a text in the solution and what replaces it.
// `wrong` ones begin with the test that must catch them, and `right` ones must get full marks.

export const VARIANTS = {
  ferry: {
    wrong: [
      ["every-schedule", "if for while", ["while (this.free", "if (this.free"]],
      ["every-schedule", "the ferry does not look again", ["while (this.standing", "if (this.standing"]],
      [
        "every-schedule",
        "sitDown takes no lock",
        [/this.mutex.lock\(\);(\s+if \(--this.*)\s+this.mutex.unlock\(\);/, "$1"],
      ],
      ["boarding", "only one passenger is woken", ["broadcast", "signal"]],
      ["latecomer", "free seats outlast the ferry", ["this.free = 0;", ""]],
      ["no-wait", "the ferry waits to be full", [" && this.waiting > 0", ""]],
      [
        "boarding",
        "the ferry sleeps in place of waiting",
        [/while \(this.standing.*/, "this.mayLeave.timedWait(this.mutex, 500);"],
      ],
      [
        "busy-day",
        "docks share a counter",
        ["private waiting = 0;", ""],
        [/this.waiting/g, "waiting"],
        ["export", "let waiting = 0; export"],
      ],
    ],
    right: [
      [
        "one condition for all",
        ["mayLeave = new Cond()", "mayLeave = this.seatIsFree"],
        ["signal", "broadcast"],
      ],
    ],
  },
  rwlock: {
    wrong: [
      [
        "writer-first",
        "readers join readers",
        [
          "const ticket",
          "if (this.readers > 0) { this.readers++; return this.mutex.unlock(); } const ticket",
        ],
      ],
      ["exclusion", "a writer ignores readers", [" || this.readers > 0", ""]],
      [
        "sharing",
        "readers take turns",
        ["(ticket !== this.turn)", "(ticket !== this.turn || this.readers > 0)"],
      ],
      ["spurious", "if for while", ["while (ticket", "if (ticket"]],
      [
        "two-writers",
        "a ticket is drawn outside the mutex",
        [/this.mutex.lock\(\);\s+(const ticket.*)/g, "$1 this.mutex.lock();"],
      ],
      [
        "crowd",
        "the last reader wakes only one",
        ["=== 0) this.changed.broadcast", "> 0) this.changed.signal"],
      ],
    ],
    right: [
      [
        "a turnstile of semaphores",
        `import { Semaphore } from "sojourn";
        export class FairLock {
          turnstile = new Semaphore(1); room = new Semaphore(1); guard = new Semaphore(1); readers = 0;
          readLock() {
            this.turnstile.wait(); this.guard.wait();
            if (this.readers++ === 0) this.room.wait();
            this.guard.post(); this.turnstile.post();
          }
          readUnlock() { this.guard.wait(); if (--this.readers === 0) this.room.post(); this.guard.post(); }
          writeLock() { this.turnstile.wait(); this.room.wait(); this.turnstile.post(); }
          writeUnlock() { this.room.post(); }
        }`,
      ],
    ],
  },
  water: {
    wrong: [
      ["surplus", "two oxygens share out the hydrogens", ["Semaphore(1)", "Semaphore(9)"]],
      [
        "one-molecule",
        "a hydrogen goes before its partner has come",
        [/(Come.wait\(\));\s+for \(const _ of \[1, 2\]\)(.*);/, "$1, $2;"],
      ],
      [
        "every-schedule",
        "atoms count with no lock",
        ["this.hydrogenHasCome.post();", "this.seen = (this.seen ?? 0) + 1; this.hydrogenHasCome.post();"],
      ],
      ["flood", "the next molecule does not wait", [/for .*Bonded.wait\(\);/, ""]],
      [
        "flood",
        "it sleeps in place of waiting",
        [/for .*Bonded.wait\(\);/, "new Semaphore(0).timedWait(100);"],
      ],
      [
        "slow-atom",
        "a hydrogen reports before it bonds",
        [/(bond\(\);)\s+(this.hydrogenHasBonded.post\(\);)/, "$2 $1"],
      ],
    ],
    right: [
      [
        "the last atom to come lets three go, and the last to bond opens the door",
        `import { Semaphore } from "sojourn";
        export class Vessel {
          door = new Semaphore(1); guard = new Semaphore(1); left = 0;
          count = [0, 0]; queues = [new Semaphore(0), new Semaphore(0)];
          atom(kind, bond) {
            this.door.wait();
            this.count[kind]++;
            if (this.count[0] >= 2 && this.count[1] >= 1) {
              this.left = 3;
              for (const each of [0, 0, 1]) { this.count[each]--; }
              for (const each of [0, 0, 1]) this.queues[each].post();
            } else this.door.post();
            this.queues[kind].wait();
            bond();
            this.guard.wait(); const isLast = --this.left === 0; this.guard.post();
            if (isLast) this.door.post();
          }
          hydrogen(bond) { this.atom(0, bond); }
          oxygen(bond) { this.atom(1, bond); }
        }`,
      ],
    ],
  },
  queue: {
    wrong: [
      ["lock-free", "nobody helps a tail that lags", [/this.tail.compareAndSwap\(last, last.next.*/, ""]],
      [
        "two-dequeues",
        "the head is stored, not swapped",
        ["this.head.compareAndSwap(first, next)", "this.head.store(next), true"],
      ],
      [
        "two-enqueues",
        "a link is tested and then stored",
        ["last.next.compareAndSwap(null, link)", "last.next.load() === null && !last.next.store(link)"],
      ],
      [
        "two-dequeues",
        "a dequeue that loses says empty",
        ["return next.value;", "return next.value; return undefined;"],
      ],
      [
        "two-enqueues",
        "empty means that the tail is at the head",
        ["next === null", "next === null || first === this.tail.load()"],
        [
          /this.tail.compareAndSwap\(last, last.next.*/,
          "let end = last; while (end.next.load()) end = end.next.load(); if (end.next.compareAndSwap(null, link)) return;",
        ],
      ],
      ["alone", "a falsy value counts as none", ["return next.value", "return next.value || undefined"]],
      [
        "two-enqueues",
        "a plain array",
        "export class Queue { all = []; enqueue(value) { this.all.push(value); } dequeue() { return this.all.shift(); } }",
      ],
      [
        "lock-free",
        "a spin lock",
        `import { Atomic } from "sojourn";
        export class Queue {
          all = []; held = new Atomic(false);
          locked(body) { while (this.held.testAndSet(true)); const result = body(); this.held.store(false); return result; }
          enqueue(value) { this.locked(() => this.all.push(value)); }
          dequeue() { return this.locked(() => this.all.shift()); }
        }`,
      ],
    ],
    right: [
      [
        "one word holds a list that is copied",
        `import { Atomic } from "sojourn";
        export class Queue {
          all = new Atomic([]);
          change(next) { for (;;) { const old = this.all.load(); if (this.all.compareAndSwap(old, next(old))) return old; } }
          enqueue(value) { return this.change((old) => [...old, value]); }
          dequeue() { return this.change((old) => old.slice(1))[0]; }
        }`,
      ],
    ],
  },
};
