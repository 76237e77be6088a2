// Breakpoints, watchpoints and stepping, in both directions.
import { describe, expect, test } from "vitest";
import { appending, editedKernel, program } from "../kernel/programs.ts";
import { runSource } from "../support/machine.ts";
import { BANK, debugSource, drain } from "./sitting.ts";

const NESTED = `const log = [];
function inner(value) {
  log.push(value);
  return log.length;
}
function outer() {
  inner(1);
  inner(2);
}
outer();
for (let round = 0; round < 2; round++) log.push(round);
console.log(log.join());
`;

function lineIn(text) {
  return Number(/^=> +(\d+)/m.exec(text)?.[1]);
}

function linesAfter(ask, command, times) {
  return Array.from({ length: times }, () => lineIn(ask(command)));
}

describe("stepping", () => {
  test("step goes into calls, and reverse-step takes the same way back", () => {
    const ask = debugSource(NESTED);
    expect(lineIn(ask("step"))).toBe(10);
    expect(linesAfter(ask, "step", 7)).toEqual([7, 3, 4, 8, 3, 4, 11]);
    expect(linesAfter(ask, "reverse-step", 8)).toEqual([4, 3, 8, 4, 3, 7, 10, 1]);
    expect(ask("reverse-step")).toMatch(/^The run starts here/);
  });

  test("next and finish go over and out of calls, either way", () => {
    const ask = debugSource(NESTED);
    expect(lineIn(ask("step 2", "next"))).toBe(8);
    expect(lineIn(ask("reverse-next"))).toBe(7);
    expect(lineIn(ask("step", "finish"))).toBe(8);
    expect(lineIn(ask("step", "reverse-finish"))).toBe(8);
    expect(ask("next 9")).toMatch(/^1,2,0,1\n.*ended/s);
  });

  test("step stays with its thread, and enters the kernel only when asked to", () => {
    const ask = debugSource(BANK);
    ask("break 8", "continue", "delete");
    expect(ask("step")).toMatch(/^ann, in deposit at main.ts:9 /);
    expect(ask("set step-mode on", "step")).toMatch(/^ann, in unlock at userland\/lib\/sync.ts/);
    expect(ask("step 2")).toMatch(/^ann, in systemCall at kernel\/traps.ts/);
  });

  test("a thread that is not running steps from where it stands", () => {
    const ask = debugSource(
      program(
        `spawn(() => { for (;;) {\nglobal.a++;\nglobal.b++;\n} }, { name: "busy" });\nsleep(1);\nprint();`,
      ).replace("import", "const global = { a: 0, b: 0 }; import"),
      { cores: 1, quantum: 1 },
    );
    const before = lineIn(ask("break 6", "continue", "thread busy"));
    expect(lineIn(ask("step"))).not.toBe(before);
    expect(ask("thread")).toMatch(/^busy/);
  });

  test.each([
    [4, "sc", 1],
    [3, "tso", 2],
    [1, "sc", 3],
  ])("looking at every step changes nothing, on %i cores under %s", (cores, memory, seed) => {
    const source = program(`let total = 0; const word = new Atomic(0), lock = new Mutex();
      [0, 1, 2].map(() => spawn(() => { for (let round = 0; round < 150; round++) {
        total++; word.fetchAndAdd(1); if (round % 20 === 0) { lock.lock(); work(0.02); lock.unlock(); }
      } })).forEach((thread) => thread.join());
      print(total, now());
      function never() { total = 0; }`);
    const options = { cores, memory, seed, quantum: 0.05 };
    const { stdout, steps } = runSource(source, options);
    const ask = debugSource(source, options);
    expect(ask("break never", "continue")).toBe(`${stdout}The program has ended, with status 0.\n`);
    expect(ask.session.debuggee.steps).toBe(steps);
  });
});

test("variables have the values that the source suggests, though no step was needed to set them", () => {
  const ask = debugSource(
    "const early = 6 * 7;\nconst box = { early };\nbox.early++;\nconst late = box.early;\nconsole.log(late);",
  );
  expect(ask("next 2", "locals")).toBe("early = 42\nbox = { early: 42 }\nlate = <not yet set>\n");
  expect(ask("watch box.early", "continue")).toMatch(/Old value = 42\nNew value = 43/);
});

describe("breakpoints", () => {
  test("each pass is a hit, forwards and backwards, and a condition narrows them", () => {
    const ask = debugSource(NESTED);
    expect(ask("break inner")).toBe("Breakpoint 1 at main.ts:3\n");
    expect([ask("continue", "print value"), ask("continue", "print value")]).toEqual([
      "value = 1\n",
      "value = 2\n",
    ]);
    expect(ask("reverse-continue", "print value")).toBe("value = 1\n");
    expect(ask("delete", "break main.ts:2 if value > 1 && log.length === 1", "run", "print value")).toBe(
      "value = 2\n",
    );
  });

  test("one in the kernel shows the calls across the system call", () => {
    const ask = debugSource(BANK);
    const trace = ask("break mutex.ts:take", "continue", "backtrace");
    expect(trace).toMatch(/take at kernel\/sync\/mutex.ts.*── system call ──.*deposit at main.ts:8/s);
    expect(ask("print this.name")).toBe('this.name = "till"\n');
    expect(ask("print thread.name")).toBe('thread.name = "ann"\n');
    expect(ask("print cores.length")).toBe("cores.length = 4\n");
  });

  test("one in an interrupt handler shows the calls through the nesting, and finish leads out of it", () => {
    const ask = debugSource(
      `import { control, open, read } from "sojourn";
      const [radio, disk] = [open("/dev/radio"), open("/dev/disk")];
      control(radio, { packets: 1, workUs: 50000 });
      control(disk, { block: 1000 });
      read(disk);`,
      { cores: 1 },
    );
    expect(ask("break disk.ts:onInterrupt", "continue")).toMatch(
      /^Breakpoint 1\n.* in onInterrupt at kernel.*disk.ts/,
    );
    expect(ask("backtrace")).toMatch(
      /onInterrupt at \S*disk.ts.*── interrupt ──.*onInterrupt at \S*radio.ts.*── interrupt ──/s,
    );
    const inner = ask.session.backtrace().findIndex(({ enteredBy }) => enteredBy === "interrupt");
    expect(ask(`frame ${inner}`, "finish")).toMatch(/ at kernel\S*radio.ts/);
    expect(ask("backtrace").match(/── interrupt ──/g)).toHaveLength(1);
    expect(ask("reverse-continue")).toMatch(/^Breakpoint 1/);
  });

  test("one waits for a file that is loaded later", () => {
    const files = { "child.ts": "\nconsole.log('child');" };
    const ask = debugSource(program(`waitProcess(spawnProcess("child.ts"));`), { files });
    expect(ask("break child.ts:1")).toMatch(/once a file of that name is loaded/);
    expect(ask("continue")).toMatch(/^Breakpoint 1\nmain, in the top level at child.ts:2/);
  });
});

describe("watchpoints", () => {
  test("after the end, watch and reverse-continue say who wrote it", () => {
    const ask = debugSource(BANK);
    expect(ask("continue", "print balance")).toBe("balance = 15\n");
    expect(ask("watch balance", "reverse-continue")).toMatch(
      /Old value = 10\nNew value = 15\nbob, in deposit at main.ts:7/,
    );
    expect(ask("print balance")).toBe("balance = 10\n");
    expect(ask("reverse-continue")).toMatch(/Old value = 0\nNew value = 10\nann/);
    expect(ask("continue", "continue")).toMatch(/New value = 15\nbob/);
  });

  test.each([
    ["const subject = [];", "subject.push(7)", "subject", "[7]"],
    ["const subject = { a: 0, b: 0 };", "subject.b = 1; subject.a = 7", "subject.a", "7"],
    ["const subject = new Atomic(0);", "subject.fetchAndAdd(7)", "subject", "7"],
    ["const subject = new Map();", "subject.set(1, 7)", "subject", "Map(1) { 1 => 7 }"],
    [
      "const subject = new (class { #n = 0; add() { this.#n += 7; } })();",
      "subject.add()",
      "subject.#n",
      "7",
    ],
  ])("%s is watched, in a later execution too", (declaration, change, watched, value) => {
    const ask = debugSource(
      program(`${declaration}\nyieldCpu();\nspawn(() => { ${change}; }, { name: "writer" });`),
    );
    ask("break 2", "continue", "delete", `watch ${watched}`);
    for (const command of ["continue", "run"]) {
      const stops = [ask(command), ask("continue"), ask("continue")];
      expect(
        stops.find((stop) => stop.includes(`New value = ${value}\nwriter`)),
        stops.join(),
      ).toBeDefined();
    }
  });

  test("a variable of one call is watched in that call", () => {
    const ask = debugSource(NESTED);
    expect(ask("break 11", "continue", "delete", "watch round", "continue")).toMatch(
      /Old value = 0\nNew value = 1/,
    );
  });
});

test("a session answers with plain data", () => {
  const { session } = debugSource(BANK);
  expect(session.setBreakpoint("9")).toMatchObject({ number: 1, file: "main.ts", line: 9 });
  const stop = drain(session.resume("continue", false));
  expect(stop).toMatchObject({
    reason: { kind: "breakpoint", number: 1 },
    location: { thread: "ann", frame: { name: "deposit", line: 9, text: "  till.unlock();" } },
  });
  expect(session.locals()).toContainEqual({ name: "amount", value: "10" });
  expect(session.locks()).toMatchObject([{ kind: "mutex", name: "till", owner: "ann" }]);
  const answers = [stop, session.backtrace(), session.threads(), session.cores(), session.locks()];
  expect(JSON.parse(JSON.stringify(answers))).toEqual(answers);
});

describe("failures", () => {
  test("a crash stops at the step that threw, with its calls, and can be passed", () => {
    const ask = debugSource(
      "function look(box) {\n  return box.inner.size;\n}\nconsole.log('before');\nlook({});",
    );
    expect(ask("continue")).toMatch(/^before\nTypeError: .*main, in look at main.ts:2/s);
    expect(ask("locals")).toBe("box = {}\n");
    expect(ask("continue")).toMatch(/ended, with status 1/);
  });

  test("a deadlock stops with every thread where it waits", () => {
    const ask = debugSource(
      program(`const [a, b] = [new Mutex({ name: "a" }), new Mutex({ name: "b" })];
      a.lock(); spawn(() => { b.lock(); a.lock(); }, { name: "other" });
      sleep(1); b.lock();`),
    );
    expect(ask("continue")).toMatch(
      /Deadlock.*waits for mutex "b", held by other .*main.ts:3.*held by main .*main.ts:2/s,
    );
    expect(ask("locks")).toMatch(/mutex "a" +main +other\nmutex "b" +other +main/);
  });

  test("a panic stops in the kernel", () => {
    const kernel = editedKernel({
      "sync/semaphore.ts": appending("Semaphore.prototype.post = function () { this.next.value++; };"),
    });
    const ask = debugSource(program("new Semaphore(3).post();"), { kernel });
    expect(ask("continue")).toMatch(/^kernel panic.*=> .*this.next.value/s);
    expect(ask("print this.value")).toBe("this.value = 3\n");
  });
});

describe("being the scheduler", () => {
  test("picks lose an update, and undo takes them back", () => {
    const ask = debugSource(BANK);
    while (!/bob +not yet started/.test(ask("pick main")));
    expect(ask("pick ann")).toMatch(/^ann at main.ts:6: balance is 0\n/);
    expect(ask("pick bob *2", "pick ann", "print balance")).toBe("balance = 10\n");
    expect(ask("undo", "print balance")).toBe("balance = 5\n");
    expect(ask("undo", "pick ann", "pick bob *2", "print balance")).toBe("balance = 15\n");
    expect(ask("pick ann", "pick bob")).toMatch(/waits for till, held by ann/);
    expect(ask("pick bob")).toMatch(/^bob cannot move now/);
    expect(ask("start", "continue")).toMatch(/^balance: 15/);
  });

  test("choose and time-outs are picked from the menu", () => {
    const ask = debugSource(
      program("spawn(() => print(choose(2), new Semaphore(0).timedWait(5)), { name: 'it' });"),
    );
    expect(ask("pick it")).toMatch(/#2 +it +choose gives 1/);
    ask("pick #2");
    expect(Array.from({ length: 4 }, () => ask("pick it")).join()).toMatch(/times out.*prints "1 false"/s);
  });
});

test.each([
  ["stpe", /Did you mean step\?/],
  ["print", /needs an expression/],
  ["print nothing", /no variable nothing/],
  ["print balance = 1", /changes nothing/],
  ["print deposit(1)", /runs no code/],
  ["print 1 +", /not an expression/],
  ["print balance.a.b", /undefined has no member b/],
  ["print deposit.constructor", /= undefined/],
  ["break 999", /has 14 lines/],
  ["break mian.ts:3", /Did you mean main.ts\?/],
  ["break nowhere", /no function nowhere/],
  ["watch 1", /no variable or member/],
  ["step -1", /whole number/],
  ["frame 9", /no frame 9/],
  ["thread zed", /no thread zed/],
  ["delete 4", /no breakpoint/],
  ["undo", /no pick/],
  ["list 99", /only 14 lines/],
])("%s is answered", (command, answer) => {
  expect(debugSource(BANK)("next 2", command)).toMatch(answer);
});
