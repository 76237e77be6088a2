// Small programs in the style of homework: several threads from one function, perhaps beside a server. In some
// the threads are identical, and in others one detail tells them apart.
import { Dice } from "./generator.ts";

const PREAMBLE = `import { assert, Atomic, choose, Cond, exit, gettid, getPriority, invariant, Mutex, print, progress,
  Semaphore, spawn, yieldCpu } from "sojourn";
import { trap } from "sojourn:cpu";
let count = 0, served = 0, order = "", inside = 0;
const slots = new Array(3), grown = [], word = new Atomic(0);
const mutex = new Mutex(), cond = new Cond(), gate = new Semaphore(1), requests = new Semaphore(0), replies = new Semaphore(0);
function locked(action) { mutex.lock(); action(); mutex.unlock(); }`;

/** What a worker does. `WORKERS` stands for how many there are. */
const BODIES = [
  "locked(() => count++);",
  "gate.wait(); count = 2 * count + 1; gate.post();",
  "mutex.lock(); const seen = count; mutex.unlock(); locked(() => { count = seen + 1; });",
  "mutex.lock(); if (++inside === WORKERS) cond.broadcast(); while (inside < WORKERS) cond.wait(mutex); count++; mutex.unlock();",
  "mutex.lock(); if (++inside === 2) cond.signal(); else if (inside === 1) cond.wait(mutex); count += inside; mutex.unlock();",
  "const ticket = word.fetchAndAdd(1); locked(() => { order += ticket; });",
  "while (word.testAndSet(1) === 1); count++; word.store(0);",
  "const old = word.load(); if (word.compareAndSwap(old, old + 1)) locked(() => count++);",
  "if (choose(2) === 1) locked(() => count++);",
  "if (gate.tryWait()) { locked(() => count++); gate.post(); }",
];
const CLIENTS = [
  "requests.post(); replies.wait();",
  "requests.post();",
  "replies.wait();",
  "requests.post(); requests.post();",
];

/** The end of a worker, the options of its spawn, and what main does after the spawns. */
const DIFFERENCES = [
  [""],
  [""],
  ["print('worker', index);"],
  ["locked(() => { order += index; });"],
  ["if (index === 0) locked(() => { count *= 3; });"],
  ["slots[index] = 1;"],
  ["locked(() => { grown[index] = count; });"],
  ["locked(() => { order += gettid(); });"],
  ["let mine; locked(() => { mine = ++served; }); return mine;"],
  ["locked(() => { order += getPriority(); });", "{ priority: 30 + index }"],
  ["", "{}", "workers[0].kill();"],
];

const SERVER =
  "for (;;) { requests.wait(); locked(() => { served = (served + 1) % 2; }); replies.post(); progress(); }";
const TICKER = "for (;;) { progress(); yieldCpu(); }";

/** Other threads, and what main does about them once it has printed. */
const COMPANY = [
  [""],
  [""],
  [`spawn(() => { ${SERVER} }, { daemon: true });`],
  [`const server = spawn(() => { ${SERVER} });`, "server.kill();"],
  [`spawn(() => { ${SERVER} });`, "exit(0);"],
  [`spawn(() => { ${SERVER} }, { daemon: true }); spawn(() => { ${TICKER} });`],
  [`spawn(() => { ${TICKER} });`],
];

const JOINS = [
  "for (const worker of workers) join(worker);",
  "for (const worker of workers) join(worker);",
  "for (const worker of workers.toReversed()) join(worker);",
  "join(workers[0]);",
  "results = workers.map(join);",
  "trap('quiesce');",
];

/** Returns a function of main's last statement, which can use the string `result`. */
export function family(seed) {
  const dice = new Dice(seed);
  const [company, farewell = ""] = dice.pick(COMPANY);
  const [detail, options = "{}", afterSpawns = ""] = dice.pick(DIFFERENCES);
  const workers = company === "" ? 2 + dice.below(2) : 2;
  const body = company.includes("requests") && dice.below(4) > 0 ? dice.pick(CLIENTS) : dice.pick(BODIES);
  // A ticker never rests, so nothing beside one could get past `quiesce`.
  const joins = dice.pick(company.includes("yieldCpu") ? JOINS.slice(0, -1) : JOINS);
  const watch = dice.below(8) === 0 ? `invariant(() => count !== ${2 + dice.below(3)});` : "";
  return (last) => `${PREAMBLE}
function work(index) { ${body.replaceAll("WORKERS", workers)} ${detail} }
function join(worker) { ${afterSpawns ? "try { return worker.join(); } catch { return 0; }" : "return worker.join();"} }
${watch} ${company}
const workers = [];
for (let index = 0; index < ${workers}; index++) workers.push(spawn(() => work(index), ${options}));
let results = [], result;
${afterSpawns} ${joins}
locked(() => { result = [count, served, order, ${joins.startsWith("join") ? "0" : "slots"}, grown, results].join(";"); });
${last} ${farewell}`;
}
