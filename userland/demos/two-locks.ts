// Two threads each need the same two locks, and come at them from opposite ends. Deadlock takes four conditions:
// mutual exclusion, hold-and-wait, no preemption and a circular wait. Prevention breaks any one of them. Recovery
// lets the cycle form, and has the kernel break it.
import {
  Atomic,
  assert,
  choose,
  Mutex,
  print,
  SysError,
  setDeadlockRecovery,
  sleep,
  spawn,
  startWatchdog,
  withLock,
  work,
} from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "two-locks",
  summary: "ann needs lock A and then B, and bob needs B and then A.",
  variants: {
    opposite: "each takes the locks in its own order",
    "add-all": "the same, hidden in A.addAll(B) and B.addAll(A)",
    ordered: "no circular wait: both take A first",
    gate: "no hold-and-wait: both locks are taken under a third",
    trylock: "preemption: let go of the first if the second is taken",
    backoff: "trylock, with a random delay before the next try",
    timedlock: "wait only so long for the second, then let go of the first",
    "lock-free": "no mutual exclusion: compare-and-swap, and no locks",
    recover: "the kernel refuses the call that closes the cycle (EDEADLK)",
    victim: "the kernel kills one thread, and the other gets EOWNERDEAD",
  },
});

/** Its callers cannot see that it locks, nor in which order. */
class Collection {
  readonly lock: Mutex;
  readonly items: string[];

  constructor(readonly name: string) {
    this.lock = new Mutex({ name });
    this.items = [name.toLowerCase()];
  }

  addAll(other: Collection): void {
    this.lock.lock();
    work(1);
    other.lock.lock();
    this.items.push(...other.items);
    other.lock.unlock();
    this.lock.unlock();
  }
}

const [a, b] = [new Collection("A"), new Collection("B")];
const gate = new Mutex({ name: "gate" });
/** For `lock-free`: both lists in one value that never changes, so that one instruction can replace it. */
const snapshot = new Atomic<Readonly<Record<string, readonly string[]>>>({ A: ["a"], B: ["b"] });

/** The code of the error that `call` throws, or null. */
function errorOf(call: () => void): string | null {
  try {
    call();
    return null;
  } catch (error) {
    if (error instanceof SysError) return error.code;
    throw error;
  }
}

function takeBoth(who: string, first: Collection, second: Collection): void {
  first.lock.lock();
  print(`${who} holds ${first.name}, and wants ${second.name}`);
  work(1);
  second.lock.lock();
}

/** False if the thread must let go of its first lock, and start again. */
function trySecond(who: string, { lock, name }: Collection): boolean {
  if (variant === "trylock" || variant === "backoff") return lock.tryLock();
  // Equal time-outs could keep the two in step.
  if (variant === "timedlock") return lock.timedLock(who === "ann" ? 2 : 4);
  const error = errorOf(() => lock.lock());
  if (error !== null) print(`${who} gets ${error} from ${name}`);
  // EOWNERDEAD comes with the lock. The victim had changed nothing yet, so there is nothing to repair.
  return error !== "EDEADLK";
}

function retryForBoth(who: string, first: Collection, second: Collection): void {
  for (;;) {
    first.lock.lock();
    work(1);
    if (trySecond(who, second)) return;
    print(`${who} holds ${first.name} but cannot have ${second.name}, so lets go and starts again`);
    first.lock.unlock();
    if (variant === "backoff") sleep(1 + choose(3));
  }
}

function addWithLocks(who: string, target: Collection, source: Collection): void {
  if (variant === "opposite") takeBoth(who, target, source);
  else if (variant === "ordered") takeBoth(who, a, b);
  else if (variant === "gate") withLock(gate, () => takeBoth(who, target, source));
  else retryForBoth(who, target, source);
  target.items.push(...source.items);
  print(`${who} has both, and adds ${source.name} to ${target.name}`);
  source.lock.unlock();
  target.lock.unlock();
}

function addWithoutLocks(who: string, { name: target }: Collection, { name: source }: Collection): void {
  for (;;) {
    const seen = snapshot.load();
    work(1);
    if (snapshot.compareAndSwap(seen, { ...seen, [target]: [...seen[target], ...seen[source]] })) break;
    print(`${who} tries again, but only because the other has succeeded`);
  }
  print(`${who} adds ${source} to ${target}`);
}

function add(who: string, target: Collection, source: Collection): void {
  if (variant === "add-all") target.addAll(source);
  else if (variant === "lock-free") addWithoutLocks(who, target, source);
  else addWithLocks(who, target, source);
}

if (variant === "trylock") {
  print("If the two stay in step, this is a livelock. The watchdog will end it after 5 ms.");
  startWatchdog(5);
}
if (variant === "recover") setDeadlockRecovery("refuse");
if (variant === "victim") setDeadlockRecovery("kill");
const ann = spawn(() => add("ann", a, b), { name: "ann" });
const bob = spawn(() => add("bob", b, a), { name: "bob" });
ann.join();
if (errorOf(() => bob.join()) === "ECANCELED") {
  print("bob, the younger, was killed, so main does that work again");
  add("main", b, a);
}

const { A, B } = variant === "lock-free" ? snapshot.load() : { A: a.items, B: b.items };
print(`A = [${A.join(", ")}], B = [${B.join(", ")}]`);
assert(A.length + B.length === 5, "the two additions did not happen one after the other");
