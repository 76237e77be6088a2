// Going back to a checkpoint and on again makes the same run as never going back.
import { expect, test } from "vitest";
import { program } from "../kernel/programs.ts";
import { runSource } from "../support/machine.ts";
import { randomProgram } from "../support/random-programs.ts";
import { debugSource } from "./sitting.ts";

const ROUNDS = 8;
const ENDED = "The program has ended, with status 0.\n";

/** Each round changes every kind of object in every way, prints them all, and lasts longer than a checkpoint. */
const CHANGING = program(`class Counter { #n = 0; add() { return ++this.#n; } }
let boxed = 0;
const list = [1, , 3], named = Object.assign([1], { tag: 0 }), record = { a: 1, b: 2, c: 3 }, counter = new Counter();
const map = new Map([[0, 0]]), set = new Set(), bytes = new Int16Array(4), long = new Int32Array(9000), word = new Atomic(0), keys = map.keys();
const numbers = (function* () { for (let n = 0; ; n++) yield n; })(), pattern = /\\d/g, frozen = [], locks = [];
function change(round) {
  boxed += Math.random();
  list.push(round); list.reverse(); delete list[round]; list[2 * round + 5] = 1;
  named.tag++; named[0]++;
  const [first] = Object.keys(record), value = record[first];
  delete record[first]; record[first] = value + 1; record["k" + round] = round;
  Object.defineProperty(record, "b", { enumerable: round % 2 === 0, configurable: true });
  Object.setPrototypeOf(record, { inherited: round });
  map.set(round + 1, round); map.delete(round - 1); set.add(round % 3); set.delete((round + 1) % 3);
  bytes[round % 4] += 7; bytes.reverse(); long[8000] += round; long.fill(round, 0, 9); long.tag = (long.tag ?? 0) + 1;
  const fresh = {}; fresh.round = round; frozen.push(Object.freeze(fresh), class {}.name);
  locks.push(new Mutex());
}
function mark() {}
for (let round = 0; round < ${ROUNDS}; round++) {
  const inherited = record.inherited;
  change(round);
  [0, 1].map(() => spawn(() => { for (let turn = 0; turn < 500; turn++) {
    word.fetchAndAdd(1); boxed++;
    if (turn % 200 === 0) { locks[round].lock(); work(0.01); locks[round].unlock(); }
  } })).forEach((thread) => thread.join());
  console.log(JSON.stringify([boxed, list, named, named.tag, record, inherited, counter.add(), [...map], [...set], [...bytes], long[8000], long.tag,
    keys.next(), numbers.next(), pattern.exec("0123456789").index, frozen, now(), readLine(), readFile("note.txt")]));
  mark();
}`);

test.each([{ cores: 4 }, { cores: 2, memory: "tso", quantum: 0.1 }, { cores: 2, clock: "ideal" }])(
  "every kind of change is taken back, with %o",
  (settings) => {
    const input = Array.from({ length: ROUNDS }, (_, round) => `line ${round}\n`).join("");
    const options = { ...settings, files: { "note.txt": "note" } };
    const { stdout, steps, stderr } = runSource(CHANGING, { ...options, input });
    const lines = stdout.split(/(?<=\n)/);
    expect([stderr, lines.length]).toEqual(["", ROUNDS]);

    const ask = debugSource(CHANGING, { ...options, input });
    expect(ask("continue")).toBe(stdout + ENDED);
    const { debuggee } = ask.session;
    for (const back of [2, 6]) {
      ask("break mark", `reverse-continue ${back}`, "delete");
      expect(ask("continue")).toBe(lines.slice(ROUNDS - back + 1).join("") + ENDED);
      expect(ask.session.debuggee.steps).toBe(steps);
    }
    expect(ask.session.debuggee === debuggee, "it must not have booted again").toBe(true);
  },
);

test("a program that reads the trace reads the same again", () => {
  const source = `import { readTrace, sleep, startTrace } from "sojourn";
    startTrace();
    for (let round = 0; round < 4; round++) {
      for (let nap = 0; nap <= round; nap++) sleep(1);
      for (let turn = 0; turn < 20000; turn++);
      console.log(readTrace().events.length);
    }`;
  const { stdout } = runSource(source);
  const ask = debugSource(source);
  expect(ask("continue")).toBe(stdout + ENDED);
  const { debuggee } = ask.session;
  ask("break 6", "reverse-continue 2", "delete");
  expect(ask("continue")).toBe(stdout.replace(/^([1-9]\d*\n){2}/, "") + ENDED);
  ask("break 6", "reverse-continue", "delete", "reverse-step");
  expect(ask("continue")).toBe(stdout.match(/\d+\n$/)[0] + ENDED);
  expect(ask.session.debuggee === debuggee, "it must not have booted again").toBe(true);
});

test("an old object that has since been frozen cannot be put back, so the machine boots again", () => {
  const ask = debugSource(`const old = { n: 0 };
    for (let round = 0; round < 30000; round++) old.n++;
    old.n++;
    Object.freeze(old);
    console.log(old.n);`);
  expect(ask("continue")).toMatch(/^30001\n/);
  expect(ask("break 3", "reverse-continue", "print old.n")).toBe("old.n = 30000\n");
  expect(ask("continue")).toMatch(/^30001\n/);
});

test("a watchpoint finds an early write from late in the run, and later ones again", () => {
  const ask = debugSource(`const busy = { n: 0 };
    const idle = () => { for (let round = 0; round < 30000; round++) busy.n++; };
    idle();
    const cell = { value: 0 };
    cell.value = 1;
    idle();
    cell.value = 2;
    idle();`);
  ask("continue", "watch cell.value");
  const stops = ["reverse-continue", "reverse-continue", "reverse-continue", "continue", "continue"];
  expect(stops.map((command) => /New value = (\d)|starts/.exec(ask(command))[1])).toEqual([
    "2",
    "1",
    undefined,
    "1",
    "2",
  ]);
});

test.each([1, 2, 3, 4])("stopping at every point of generated program %i changes nothing", (seed) => {
  const source = randomProgram(seed);
  const { stdout, steps } = runSource(source);
  const ask = debugSource(source);
  // A breakpoint whose file never loads has the debugger look at every point.
  expect(ask("break never.ts:1", "continue")).toBe(stdout + ENDED);
  expect(ask.session.debuggee.steps).toBe(steps);
});
