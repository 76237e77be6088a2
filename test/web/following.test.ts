// What a page is shown of a real machine with a shell, as its user types, pauses and steps.
import { expect, test } from "vitest";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { History } from "../../tools/live/history.ts";
import { Reporter } from "../../tools/live/reporter.ts";
import { waitGraphOf } from "../../tools/view/waits.ts";
import { LiveMachine } from "../support/live.ts";
import { classic, program } from "../trace/record.ts";
import { OPPOSITE_ORDER, pingPong } from "../view/recordings.ts";

const files = {
  "ring.ts": program(OPPOSITE_ORDER),
  "late-ring.ts": program(`sleep(300); ${OPPOSITE_ORDER}`),
  "beside.ts": program(`${OPPOSITE_ORDER} sleep(10);`),
  "recovers.ts": program(
    `import { setDeadlockRecovery } from "sojourn"; setDeadlockRecovery("kill"); ${OPPOSITE_ORDER}`,
  ),
  "inverts.ts": program(classic()),
  "lingers.ts": program(`${classic()} for (;;) sleep(100);`),
  "busy.ts": program(
    `for (const name of ["one", "two"]) spawn(() => { for (;;) work(5); }, { name, priority: 1 });`,
  ),
  "flood.ts": program(`sleep(200); ${pingPong(9000)}`),
};

class Page extends LiveMachine {
  past = new History();
  speed = 1;
  reporter = new Reporter(1, { send: (report) => this.past.add(report), end: () => {} });

  constructor(cores = 1) {
    super({ files, cores });
    this.watchWith(this.reporter);
    this.pass(10);
  }

  /** Gets a report of all that has happened. */
  flush() {
    this.reporter.obey({ kind: "received" });
    this.reporter.look();
    this.runTimers();
  }

  pass(ms) {
    super.pass(ms);
    this.flush();
  }

  obey(control) {
    this.speed = control.speed ?? this.speed;
    this.reporter.obey(control);
    this.flush();
  }

  get picture() {
    const run = this.past.snapshot();
    return { run, ...this.past.focus(run, this.speed) };
  }

  get kinds() {
    return this.picture.highlights.map(({ kind }) => kind);
  }

  get rings() {
    const { run, cursor } = this.picture;
    const model = new ThreadModel();
    for (const event of run.events.slice(0, cursor?.count)) model.add(event);
    return waitGraphOf(model).cycles.length;
  }
}

test.each([
  ["./ring.ts", 1],
  ["two-locks opposite", 2],
  ["philosophers naive", 4],
  ["./beside.ts", 2],
  ["./recovers.ts", 1],
])("stepping through %s on %i cores shows the ring, and goes on from it", (command, cores) => {
  const page = new Page(cores);
  page.obey({ kind: "speed", speed: 0 });
  page.type(`${command}\r`);
  const rings = [];
  while (rings.length < 500 && (page.past.commands === 0 || page.past.isBusy)) {
    page.obey({ kind: "step" });
    rings.push(page.rings);
  }
  expect(rings.join("")).toMatch(/^0+1+0+$/);
});

test.each(["sleep 600", "./busy.ts", "./lingers.ts"])("it follows each command beside %s &", (job) => {
  const page = new Page();
  page.enter(`${job} &`, 100);
  expect(page.past).toMatchObject({ isBusy: false, hasProcesses: true });
  for (const [line, commands, kinds] of [
    ["./ring.ts", 1, ["deadlock", "overview"]],
    ["./inverts.ts | cat | wc", 1, ["inversion", "overview"]],
    ["./inverts.ts; ./ring.ts", 2, ["deadlock", "overview"]],
    ["sleep 600 & ./ring.ts", 1, ["deadlock", "overview"]],
    ["./ring.ts &", 1, ["deadlock", "overview"]],
    ["true", 1, ["overview"]],
  ]) {
    const before = page.past.commands;
    page.enter(line, 200);
    expect([line, page.past.commands - before, page.kinds]).toEqual([line, commands, kinds]);
    expect(page.past.isBusy).toBe(false);
    const { run, window } = page.picture;
    expect(Math.abs(window.from - run.origins.at(-1).time)).toBeLessThan(10);
  }
});

test("a background job's deadlock is not the foreground command's", () => {
  const page = new Page(2);
  page.enter("./late-ring.ts &", 100);
  page.enter("sleep 0.5", 600);
  expect(page.picture.run.deadlocks).toHaveLength(1);
  expect(page.kinds).toEqual(["overview"]);
});

test("it is busy exactly while the shell waits for something", () => {
  const page = new Page(2);
  const states = ["./late-ring.ts &", "wait", "\x03", "fg", "\x03", "sh", "cat", "\x04", "exit"].map(
    (keys) => {
      page.type(keys < " " ? keys : `${keys}\r`);
      page.pass(40);
      return `${Number(page.past.isBusy)}${Number(page.past.hasProcesses)}`;
    },
  );
  expect(states).toEqual(["01", "11", "01", "11", "00", "01", "11", "01", "00"]);
  page.enter("./late-ring.ts &", 50);
  page.enter("fg", 400);
  expect(page.kinds).toEqual(["deadlock", "overview"]);
});

test("a command's picture outlasts the events of a job that floods the history", () => {
  const page = new Page();
  page.enter("./flood.ts &", 50);
  page.enter("./ring.ts", 5000);
  expect(page.past.forgotten).toBeGreaterThan(0);
  expect(page.rings).toBe(1);
});

test.each(["./inverts.ts", "./lingers.ts"])("after %s, only a step moves the view", (command) => {
  const page = new Page();
  page.enter(command, 500);
  const { window, cursor, highlights } = page.picture;
  expect(highlights[0].kind).toBe("inversion");
  for (const speed of [0.01, 0]) {
    page.obey({ kind: "speed", speed });
    expect(page.picture).toMatchObject({ window, cursor, highlights });
  }
  page.obey({ kind: "step" });
  expect(page.picture).toMatchObject({ cursor: null, highlights });
});

test("the picture of pathfinder --live keeps pace with its log", () => {
  const page = new Page();
  page.type("pathfinder --live\r");
  const seen = [];
  do {
    page.pass(2500);
    const { run, highlights } = page.picture;
    const raises = run.timeline.threads.flatMap((thread) => [...thread.raises.values()].flat());
    // The log tells only of the raise in cycle 10.
    const isRaised = raises.some(({ from }) => from > run.origins.at(-1).time + 1125);
    const shown = [run.timeline.inversions.length > 0, run.timeline.resets.length > 0, isRaised];
    const told = [/blocks on the bus/, /RESET: the/, /As patched.*blocks on the bus/s].map((line) =>
      line.test(page.output),
    );
    expect(shown.map((is, index) => is && !told[index])).toEqual([false, false, false]);
    if (page.past.isBusy) seen.push(`${shown.filter(Boolean).length}${highlights.length}`);
  } while (page.past.isBusy);
  expect([...new Set(seen)]).toEqual(["00", "10", "20", "30"]);
  expect(page.kinds).toEqual(["inversion", "reset", "raise", "overview"]);
  expect(page.picture.run.timeline.marks.filter(({ text }) => text.startsWith("@"))).toEqual([]);
});
