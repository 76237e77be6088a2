// All that a generated program can do, worked out from the meaning of its statements alone.
// It shares nothing with the compiler, the kernel or the checker. A thread that must wait simply has no step.
import { PLACES } from "./generator.ts";

/** Turns blocks into jumps, and a condition wait into its three steps. */
function flatten(statements) {
  return statements.flatMap((statement) => {
    const [operation, operand, inner] = statement;
    if (operation === "wait" || operation === "timedWait")
      return [["enqueue", operand], [operation], ["lock", operand]];
    if (!Array.isArray(inner)) return [statement];
    const body = flatten(inner);
    if (operation === "repeat") return Array(operand).fill(body).flat();
    if (operation === "while") body.push(["jump", -body.length - 2]);
    return [["skipUnless", operand, body.length], ...body];
  });
}

const WAITS = "waits";
const FAILS = "fails";
const LOCAL = new Set(["note", "jump", "skipUnless"]);
/** All other steps need an empty store buffer. */
const PASSING = new Set([...LOCAL, "read", "write", "increment", "load", "choose", "assertNot", "progress"]);

function tryLock(state, thread, mutex) {
  thread.last = Number(!state.held[mutex]);
  state.held[mutex] = true;
}

function tryDown(state, thread, semaphore) {
  thread.last = Math.min(1, state.counts[semaphore]);
  state.counts[semaphore] -= thread.last;
}

/** Each changes the state, and may return `WAITS` or `FAILS`. A time-out can come at once, so it is like a try. */
const STEPS = {
  note: (_, thread) => Object.assign(thread, { log: thread.log + thread.last }),
  jump: (_, thread, distance) => Object.assign(thread, { next: thread.next + distance }),
  skipUnless: (state, thread, value, distance) =>
    thread.last === value || STEPS.jump(state, thread, distance),
  read(state, thread, place) {
    thread.last = thread.buffer.findLast(([buffered]) => buffered === place)?.[1] ?? state.memory[place];
  },
  write(state, thread, place, value) {
    if (state.buffers) thread.buffer.push([place, value]);
    else state.memory[place] = value;
  },
  increment: (state, thread, place) => STEPS.write(state, thread, place, thread.last + 1),
  print: (state, _, name) => Object.assign(state, { output: `${state.output}thread ${name}\n` }),
  choose: (_, thread, answer) => Object.assign(thread, { last: answer }),
  assertNot: (_, thread, value) => thread.last === value && FAILS,
  load: (state, thread) => Object.assign(thread, { last: state.word }),
  store: (state, _, word) => Object.assign(state, { word }),
  testAndSet(state, thread, value) {
    thread.last = state.word;
    state.word = value;
  },
  fetchAndAdd: (state, thread, amount) => STEPS.testAndSet(state, thread, state.word + amount),
  compareAndSwap(state, thread, value) {
    thread.last = Number(state.word === 0);
    state.word ||= value;
  },
  lock: (state, _, mutex) => (state.held[mutex] ? WAITS : tryLock(state, {}, mutex)),
  unlock: (state, _, mutex) => state.held.splice(mutex, 1, false),
  tryLock,
  timedLock: tryLock,
  enqueue(state, thread, mutex) {
    state.held[mutex] = false;
    state.queue.push(thread.id);
  },
  wait(state, thread) {
    if (state.queue.includes(thread.id) && !state.spurious) return WAITS;
    state.queue = state.queue.filter((id) => id !== thread.id);
  },
  timedWait(state, thread) {
    thread.last = Number(!state.queue.includes(thread.id));
    state.queue = state.queue.filter((id) => id !== thread.id);
  },
  signal: (state) => state.queue.shift(),
  broadcast: (state) => state.queue.splice(0),
  down: (state, _, semaphore) => (state.counts[semaphore] === 0 ? WAITS : tryDown(state, {}, semaphore)),
  tryDown,
  timedDown: tryDown,
  post: (state, _, semaphore) => state.counts[semaphore]++,
  fence() {},
  yield() {},
  sleep() {},
  progress() {},
};

/** The states after one step of one thread, and `FAILS` for a step that fails. */
function* successors(text, code) {
  const { threads } = JSON.parse(text);
  for (const { id, next, buffer } of threads) {
    if (buffer.length > 0) {
      const state = JSON.parse(text);
      const [place, value] = state.threads[id].buffer.shift();
      state.memory[place] = value;
      yield state;
    }
    const statement = code[id][next];
    if (statement === undefined || (buffer.length > 0 && !PASSING.has(statement[0]))) continue;
    for (const operands of statement[0] === "choose" ? [[0], [1]] : [statement.slice(1)]) {
      const state = JSON.parse(text);
      const thread = state.threads[id];
      thread.next++;
      const result = STEPS[statement[0]](state, thread, ...operands);
      while (LOCAL.has(code[id][thread.next]?.[0])) {
        const [operation, ...rest] = code[id][thread.next++];
        STEPS[operation](state, thread, ...rest);
      }
      if (result !== WAITS) yield result === FAILS ? FAILS : state;
    }
  }
}

/** The outputs of the runs that end well, and the ways in which others end. It does not look for livelocks. */
export function predict({ threads, shown }, { memory = "sc", spurious = false } = {}) {
  const code = threads.map(flatten);
  const start = {
    buffers: memory === "tso",
    spurious,
    memory: Object.fromEntries(PLACES.map((place) => [place, 0])),
    word: 0,
    held: [false, false],
    counts: [0, 1],
    queue: [],
    output: "",
    threads: threads.map((_, id) => ({ id, next: 0, last: 0, log: "", buffer: [] })),
  };
  const [seen, outputs, bugs] = [new Set([JSON.stringify(start)]), new Set(), new Set()];
  for (const text of seen) {
    const state = JSON.parse(text);
    for (const next of successors(text, code)) {
      if (next === FAILS) bugs.add("assertion");
      else seen.add(JSON.stringify(next));
    }
    // A spurious wake-up is no way out of a deadlock.
    if (!successors(JSON.stringify({ ...state, spurious: false }), code).next().done) continue;
    const results = [...state.threads.map(({ log }) => log), ...shown.map((place) => state.memory[place])];
    if (state.threads.some(({ id, next }) => next < code[id].length)) bugs.add("deadlock");
    else outputs.add(`${state.output}${results.join("|")}\n`);
  }
  return { outputs: [...outputs].sort(), bugs: [...bugs] };
}
