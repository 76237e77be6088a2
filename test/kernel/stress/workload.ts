// A random program for the model to watch. The machine's seed decides all that it does.
import { program } from "../programs.ts";

// A mutex's name tells the model its protocol, and a mark tells it the earliest that a wait may time out.
export const WORKLOAD = program(`
const pick = (list) => list[choose(list.length)];
// Few levels, so that ties are common.
const anyPriority = () => pick([5, 10, 10, 20, 20, 30, 40, 50]);
const anyCore = () => (choose(3) === 0 ? choose(coreCount()) : null);
const anyTime = () => pick([0.001, 0.05, 0.3, 1, 2.5, 6]);

const locks = Array.from({ length: 3 + choose(4) }, (_, rank) => {
  const protocol = pick(["inherit", "inherit", "inherit", "none", "ceiling"]);
  const ceiling = protocol === "ceiling" ? pick([30, 45, 55]) : undefined;
  const name = [protocol, ceiling ?? 0, rank].join(" ");
  return { rank, inside: 0, mutex: new Mutex({ name, protocol, ceiling }) };
});
const cond = new Cond();
const semaphore = new Semaphore(0);
const units = new Atomic(0);
const workers = [];

function timed(wait) {
  const ms = choose(4) === 0 ? Infinity : 3 * anyTime();
  markTrace(String(now() + ms));
  return wait(ms);
}

function enter(lock, attempt) {
  let taken = true;
  const result = code(() => { taken = attempt() !== false; });
  if (result === "EINVAL" || !taken) return false;
  assert(result === "EOWNERDEAD" || (result === "ok" && lock.inside === 0), "entered with " + result);
  lock.inside = gettid();
  return true;
}

function leave(lock) {
  assert(lock.inside === gettid(), "another thread came in");
  lock.inside = 0;
}

function post() {
  units.fetchAndAdd(1);
  semaphore.post();
}

// Only timed waits go against the order of the locks, so cycles form but never last.
function acquire(held) {
  const lock = pick(locks);
  if (held.includes(lock)) return;
  const { mutex } = lock;
  const inOrder = held.every(({ rank }) => rank < lock.rank);
  const attempt = () => {
    if (choose(6) === 0) return mutex.tryLock();
    return inOrder && choose(2) === 0 ? mutex.lock() : mutex.timedLock(anyTime());
  };
  if (enter(lock, attempt)) held.push(lock);
}

function release(held) {
  if (held.length === 0) return;
  const [lock] = held.splice(choose(held.length), 1);
  leave(lock);
  lock.mutex.unlock();
}

function awaitCond(held) {
  const lock = held.toSorted((left, right) => right.rank - left.rank)[0];
  if (lock === undefined) return;
  leave(lock);
  enter(lock, () => void timed((ms) => cond.timedWait(lock.mutex, ms)));
}

function awaitUnit() {
  if (timed((ms) => semaphore.timedWait(ms))) assert(units.fetchAndAdd(-1) > 0, "a unit came from nowhere");
}

const MEDDLING = [
  () => code(() => setPriority(anyPriority(), pick(workers).id)),
  () => code(() => setAffinity(anyCore(), pick(workers).id)),
  () => (choose(3) === 0 ? cond.broadcast() : cond.signal()),
  post,
];
const ACTIONS = [
  ...[acquire, acquire, acquire, acquire, release, release, release, release, awaitCond, awaitUnit],
  ...[() => work(anyTime()), () => work(anyTime()), () => sleep(anyTime()), () => yieldCpu()],
  () => pick(MEDDLING)(),
  () => pick(MEDDLING)(),
  () => choose(12) === 0 && pick(workers).kill(),
];

function hire() {
  const body = () => {
    const held = [];
    while (workers.length === 0) sleep(2);
    for (let left = 20 + choose(60); left > 0; left--) pick(ACTIONS)(held);
  };
  return spawn(body, { priority: anyPriority(), cpu: anyCore() ?? undefined });
}

setPriority(63);
workers.push(...Array.from({ length: 5 + 2 * coreCount() }, hire));
for (let round = 0; round < 150; round++) {
  sleep(anyTime());
  pick(MEDDLING)();
  const index = choose(workers.length);
  if (choose(10) === 0) workers[index].kill();
  if (code(() => getPriority(workers[index].id)) === "ESRCH") workers[index] = hire();
}
for (const worker of workers) worker.kill();
print("done");
`);
