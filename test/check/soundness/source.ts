// The source text of a generated program.

const PREAMBLE = `import { assert, Atomic, choose, Cond, fence, gettid, Mutex, park, print, progress, Semaphore, setpark,
  sleep, spawn, SysError, unpark, yieldCpu } from "sojourn";
let first = 0, second = 0;
const row = [0, 0], record = { left: 0, right: 0 }, table = new Map(), list = [], bag = {};
const word = new Atomic(0), cond = new Cond(), semaphore0 = new Semaphore(0), semaphore1 = new Semaphore(1);
const thread0 = { id: gettid() };`;

const COLLECTIONS = {
  table: {
    put: (key) => `last = table.set(${key}, last).size`,
    take: (key) => `last = +table.delete(${key})`,
    look: () => "last = 0; for (const key of table.keys()) last = 3 * last + key",
    show: "[...table.keys()].join()",
  },
  list: {
    put: (value) => `last = list.push(${value})`,
    take: () => "last = list.shift() ?? 0",
    look: (index) => `last = list[${index - 1}] ?? list.length`,
    show: "list.join()",
  },
  bag: {
    put: (key) => `bag.key${key} = last`,
    take: (key) => `delete bag.key${key}`,
    look: (key) => `last = +("key${key}" in bag)`,
    show: "Object.keys(bag).join()",
  },
};

const STATEMENTS = {
  read: (place) => `last = ${place}`,
  write: (place, value) => `${place} = ${value}`,
  increment: (place) => `${place} = last + 1`,
  note: () => "log += last",
  print: (thread) => `print("thread ${thread}")`,
  choose: () => "last = choose(2)",
  assertNot: (value) => `assert(last !== ${value})`,
  if: (value, body) => `if (last === ${value}) { ${block(body)} }`,
  while: (value, body) => `while (last === ${value}) { ${block(body)} }`,
  repeat: (count, body) => `for (let turn = 0; turn < ${count}; turn++) { ${block(body)} }`,
  load: () => "last = word.load()",
  store: (value) => `word.store(${value})`,
  testAndSet: (value) => `last = word.testAndSet(${value})`,
  fetchAndAdd: (value) => `last = word.fetchAndAdd(${value})`,
  compareAndSwap: (value) => `last = +word.compareAndSwap(0, ${value})`,
  fence: () => "fence()",
  lock: (mutex) => `mutex${mutex}.lock()`,
  unlock: (mutex) => `mutex${mutex}.unlock()`,
  tryLock: (mutex) => `last = +mutex${mutex}.tryLock()`,
  timedLock: (mutex) => `last = +mutex${mutex}.timedLock(0.01)`,
  wait: (mutex) => `cond.wait(mutex${mutex})`,
  timedWait: (mutex) => `last = +cond.timedWait(mutex${mutex}, 0.01)`,
  signal: () => "cond.signal()",
  broadcast: () => "cond.broadcast()",
  down: (semaphore) => `semaphore${semaphore}.wait()`,
  tryDown: (semaphore) => `last = +semaphore${semaphore}.tryWait()`,
  timedDown: (semaphore) => `last = +semaphore${semaphore}.timedWait(0.01)`,
  post: (semaphore) => `semaphore${semaphore}.post()`,
  park: () => "park()",
  setpark: () => "setpark()",
  unpark: (thread) => `unpark(thread${thread}.id)`,
  join: (thread) => `thread${thread}.join()`,
  kill: (thread) => `thread${thread}.kill()`,
  yield: () => "yieldCpu()",
  sleep: () => "sleep(0.01)",
  progress: () => "progress()",
};

function block(statements) {
  const render = ([operation, ...operands]) =>
    COLLECTIONS[operation]?.[operands[0]](operands[1]) ?? STATEMENTS[operation](...operands);
  return statements.map((statement) => `${render(statement)};`).join(" ");
}

/** A failed system call ends its thread, and shows in the log. */
function routine(statements) {
  return `() => {
  let last = 0, log = "";
  try {
    ${block(statements)}
  } catch (error) { if (!(error instanceof SysError)) throw error; log += error.code; }
  return log;
}`;
}

export function sourceOf({ threads, priorities, protocol, shown, collection }) {
  const spawned = [...threads.keys()].slice(1);
  const results = [
    `(${routine(threads[0])})()`,
    ...spawned.map((thread) => `logOf(thread${thread})`),
    ...shown,
    ...(collection ? [COLLECTIONS[collection].show] : []),
  ];
  return [
    PREAMBLE,
    ...[0, 1].map((mutex) => `const mutex${mutex} = new Mutex({ protocol: "${protocol}" });`),
    "function logOf(thread) { try { return thread.join(); } catch (error) { return error.code; } }",
    ...spawned.map(
      (thread) =>
        `const thread${thread} = spawn(${routine(threads[thread])}, { priority: ${priorities[thread]} });`,
    ),
    `print([${results.join(", ")}].join("|"));`,
  ].join("\n");
}
