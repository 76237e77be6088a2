// The rules of nesting, checked against the trace while every device interrupts at once.
import { expect, test } from "vitest";
import { editedKernel, run } from "../programs.ts";

/** For each number of cores. A longer search: STRESS_SEEDS=25 npx vitest run storm */
const SEEDS = Number(process.env.STRESS_SEEDS ?? 1);
const LINES = { alarm: 2, disk: 6, radio: 7 };

/** It shares no code with the machine or the kernel. */
class Nesting {
  violation = null;
  deepest = 0;
  runs = 0;
  cores = [];
  sleepers = new Set();

  constructor(priorities) {
    this.priorities = priorities;
  }

  add({ kind, name, core, time, thread, on }) {
    this.cores[core] ??= { pending: new Set(), stack: [] };
    const { pending, stack } = this.cores[core];
    const demand = (holds, rule) => {
      if (!holds) this.violation ??= `${rule}: ${kind} ${name} on core ${core} at ${time} ms`;
    };
    const outranks = (one, other) => this.priorities[one] > this.priorities[other];
    if (kind === "raised") pending.add(name);
    else if (kind === "entered") {
      demand(pending.delete(name), "only a raised line is entered");
      demand(
        stack.every((outer) => outranks(name, outer)),
        "only a more urgent line cuts in",
      );
      demand(![...pending].some((other) => outranks(other, name)), "the most urgent line goes first");
      this.deepest = Math.max(this.deepest, stack.push(name));
      this.runs++;
    } else if (kind === "ended") demand(stack.pop() === name, "the innermost handler ends first");
    else if (["run", "idle", "block"].includes(kind))
      demand(stack.length === 0, "no thread changes under a handler");
    else if (kind === "ready" && this.sleepers.delete(thread))
      demand(stack.at(-1) === "alarm", "a handler's line is in service");
    if (kind === "block" && on === "sleep") this.sleepers.add(thread);
  }
}

/** Each thread checks what it gets, so a lost or a misdirected wake-up shows as well. */
function storm(cores, seed, priorities, options = {}) {
  const body = `
    const settings = ${JSON.stringify(Object.entries(priorities).map(([name, priority]) => [LINES[name], priority]))};
    for (const [line, priority] of settings) configureInterrupt(line, { priority });
    const radio = open("/dev/radio"), mutex = new Mutex({ protocol: "inherit" });
    let count = 0, isOver = false;
    const start = (body) => spawn(body, { priority: 10 + choose(40) });
    const store = (block) => { const disk = open("/dev/disk");
      for (let round = 0; round < 2; round++) {
        control(disk, { block, elevator: choose(2) === 0 }); write(disk, block + ":" + round);
        control(disk, { block }); assert(read(disk) === block + ":" + round);
      } };
    const doze = () => { for (let round = 0; round < 20; round++) { sleep(Math.random() / 2); withLock(mutex, () => { work(0.02); count++; }); } };
    const meddle = () => { while (!isOver) {
      sleep(2); control(radio, { polling: choose(4) === 0 });
      if (${seed % 2 === 1}) configureInterrupt(settings[choose(3)][0], { core: choose(coreCount()) });
    } };
    control(radio, { rate: 2500, workUs: 150, lockedUs: 10, packets: 1e6 });
    spawn(() => { for (;;) assert(Number(read(radio)) > 0); }, { daemon: true, priority: 45 });
    const meddler = start(meddle);
    for (const thread of [...[1, 6, 11].map((block) => start(() => store(block))), start(doze), start(doze), start(doze)]) thread.join();
    isOver = true; meddler.join(); print(count);`;
  const model = new Nesting(priorities);
  return {
    model,
    report: run(body, { cores, seed, quantum: 0.5, onEvent: (event) => model.add(event), ...options }),
  };
}

const ORDERS = [
  { radio: 0, disk: 1, alarm: 4 },
  { radio: 1, disk: 7, alarm: 2 },
  { radio: 3, disk: 3, alarm: 0 },
];

test.each([1, 2, 3, 4, 5, 6, 7, 8])("the rules hold with --cores %i", (cores) => {
  let deepest = 0;
  for (let seed = 1001 * cores; seed < 1001 * cores + SEEDS; seed++) {
    const { model, report } = storm(cores, seed, ORDERS[seed % 3]);
    expect(model.violation, `seed ${seed}`).toBeNull();
    expect(report, `seed ${seed}`).toMatchObject({ status: 0, stdout: "60\n", stderr: "" });
    expect(model.runs).toBeGreaterThan(50);
    deepest = Math.max(deepest, model.deepest);
  }
  expect(deepest).toBeGreaterThan(1);
});

test.each([
  [
    "gives every line its first priority",
    "only a more urgent line cuts in",
    "configureLine(line, settings.priority,",
    "configureLine(line, settings.source.priority,",
  ],
  [
    "ends an interrupt before its handler",
    "a handler's line is in service",
    "core.handlerDepth++;",
    "core.handlerDepth++; endOfInterrupt(line);",
  ],
])("the model catches a kernel that %s", (_, rule, from, to) => {
  const kernel = editedKernel({ "interrupts.ts": (text) => text.replace(from, to) });
  expect(storm(1, 2, ORDERS[2], { kernel }).model.violation).toContain(rule);
});
