// What the specification demands of a kernel, checked against its trace events one by one.
// It shares no code with the kernel.

/** How long, in milliseconds, a core may take to give way. It must first win the kernel's lock. */
const GRACE = 1;

export class Model {
  threads = new Map();
  locks = new Map();
  /** The threads that wait on each condition variable and semaphore, in order of arrival. */
  queues = new Map();
  /** The first broken rule, if any. */
  violation = null;
  /** How often each situation arose, to show that a run was worth checking. */
  seen = new Map();
  time = 0;

  constructor(coreCount) {
    this.cores = new Array(coreCount).fill(null);
  }

  add(event) {
    if (this.violation !== null) return;
    this.time = event.time;
    this.checkDelays();
    this[event.kind === "give-up" ? "giveUp" : event.kind]?.(this.threads.get(event.thread), event);
    this.noteDelays();
    // One operation writes several events, but none is half done at a switch or in a mark's own system call.
    if (["run", "idle", "mark"].includes(event.kind)) {
      this.checkPriorities();
      this.checkFreeLocks();
    }
  }

  demand(holds, rule, thread) {
    if (!holds) this.violation ??= `${rule}: thread ${thread.id} at ${this.time} ms`;
  }

  count(situation) {
    this.seen.set(situation, (this.seen.get(situation) ?? 0) + 1);
  }

  // Events.

  spawn(_, { thread: id, priority, cpu }) {
    const waits = { lock: null, queue: null, deadline: 0, wrongedSince: null };
    this.threads.set(id, { id, state: "new", base: priority, effective: priority, cpu, ...waits });
  }

  mark(thread, { text }) {
    thread.deadline = Number(text);
  }

  affinity(thread, { cpu }) {
    thread.cpu = cpu;
  }

  priority(thread, { base, effective }) {
    Object.assign(thread, { base, effective });
    if (thread.lock !== null) thread.lock.reordered = true;
  }

  ready(thread) {
    this.demand(thread.state !== "ready", "made ready twice", thread);
    if (thread.queue !== null && this.time < thread.deadline) {
      this.demand(thread === mostUrgent(thread.queue), "wake order", thread);
      if (thread.queue[0] !== thread) this.count("wake out of arrival order");
    }
    this.leaveQueue(thread);
    thread.state = "ready";
  }

  run(thread, { core }) {
    this.idle(undefined, { core });
    this.demand(thread.state === "ready", "ran without being ready", thread);
    this.demand(!this.cores.includes(thread), "on two cores", thread);
    this.demand(mayUse(thread, core), "started off its pinned core", thread);
    thread.state = "running";
    this.cores[core] = thread;
  }

  idle(_, { core }) {
    const previous = this.cores[core];
    if (previous !== null) this.demand(previous.state !== "running", "dropped from its core", previous);
    this.cores[core] = null;
  }

  block(thread, { on, object, name, core }) {
    this.demand(this.cores[core] === thread, "blocked while off the core", thread);
    thread.state = "blocked";
    if (on === "mutex" && thread.lock === null) {
      thread.lock = this.lockFor(object, name);
      thread.lock.waiters.push(thread);
    } else if (on === "cond" || on === "semaphore") {
      if (!this.queues.has(object)) this.queues.set(object, []);
      thread.queue = this.queues.get(object);
      thread.queue.push(thread);
    }
  }

  giveUp(thread) {
    if (thread.lock?.protocol === "inherit") this.count("loan withdrawn");
    this.leaveLock(thread);
  }

  acquire(thread, event) {
    const lock = this.lockFor(event.lock, event.name);
    this.demand(lock.owner === null, "mutual exclusion", thread);
    const first = mostUrgent(lock.waiters);
    if (first !== undefined && thread.lock !== lock) {
      this.demand(thread.effective > first.effective, "took a mutex ahead of its waiters", thread);
      this.count("mutex taken first");
    } else if (first !== undefined) {
      // One that has been woken need not yield to a waiter that has only since become its equal.
      const tied = lock.reordered && thread.effective === first.effective;
      this.demand(thread === first || tied, "wake order", thread);
    }
    this.leaveLock(thread);
    lock.owner = thread;
  }

  release(thread, event) {
    const lock = this.locks.get(event.lock);
    this.demand(lock.owner === thread, "released by a stranger", thread);
    lock.owner = null;
    lock.reordered = false;
  }

  exit(thread) {
    for (const lock of this.locks.values()) this.demand(lock.owner !== thread, "kept a mutex", thread);
    this.count(`ended while ${thread.state}`);
    this.leaveLock(thread);
    this.leaveQueue(thread);
    thread.state = "dead";
    this.threads.delete(thread.id);
  }

  lockFor(serialNumber, name) {
    if (!this.locks.has(serialNumber)) {
      const [protocol, ceiling] = name.split(" ");
      this.locks.set(serialNumber, { protocol, ceiling: Number(ceiling), owner: null, waiters: [] });
    }
    return this.locks.get(serialNumber);
  }

  leaveLock(thread) {
    thread.lock?.waiters.splice(thread.lock.waiters.indexOf(thread), 1);
    thread.lock = null;
  }

  leaveQueue(thread) {
    thread.queue?.splice(thread.queue.indexOf(thread), 1);
    thread.queue = null;
  }

  // Invariants.

  /** Each thread's own level flows down its chain, so in a cycle no priority is left without a source. */
  checkPriorities() {
    const expected = new Map();
    for (const source of this.threads.values()) {
      let level = source.base;
      for (const lock of this.locks.values()) {
        if (lock.owner === source && lock.protocol === "ceiling") level = Math.max(level, lock.ceiling);
      }
      const chain = [];
      let thread = source;
      while (thread !== null && !chain.includes(thread)) {
        chain.push(thread);
        expected.set(thread, Math.max(level, expected.get(thread) ?? 0));
        thread = thread.lock?.protocol === "inherit" ? thread.lock.owner : null;
      }
      if (thread !== null) this.count("cycle");
      else if (chain.length > 2) this.count("chain");
    }
    for (const [thread, level] of expected) {
      this.demand(thread.effective === level, "effective priority", thread);
    }
  }

  checkFreeLocks() {
    for (const { owner, waiters } of this.locks.values()) {
      if (owner !== null || waiters.length === 0) continue;
      const first = mostUrgent(waiters);
      const awake = waiters.some(
        ({ state, effective }) => state !== "blocked" && effective === first.effective,
      );
      this.demand(awake, "asleep on a free mutex", first);
    }
  }

  isWronged(thread) {
    if (thread.state === "running") return !mayUse(thread, this.cores.indexOf(thread));
    const deserves = (other, core) =>
      mayUse(thread, core) && (other === null || other.effective < thread.effective);
    return thread.state === "ready" && this.cores.some(deserves);
  }

  noteDelays() {
    for (const thread of this.threads.values()) {
      thread.wrongedSince = this.isWronged(thread) ? (thread.wrongedSince ?? this.time) : null;
    }
  }

  checkDelays() {
    for (const thread of this.threads.values()) {
      const rule = thread.state === "ready" ? "kept off a core" : "left off its pinned core";
      this.demand(this.time - (thread.wrongedSince ?? this.time) <= GRACE, rule, thread);
    }
  }
}

function mayUse(thread, core) {
  return thread.cpu === null || thread.cpu === core;
}

function mostUrgent(waiters) {
  const highest = Math.max(...waiters.map(({ effective }) => effective));
  return waiters.find(({ effective }) => effective === highest);
}
