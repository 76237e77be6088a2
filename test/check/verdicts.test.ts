import { describe, expect, test } from "vitest";
import { check, outputsOf, verdicts } from "./checking.ts";

const NO_RACES = { races: false };
const ONE_CORE = { sched: "priority", cores: 1 };

describe("failures", () => {
  verdicts(
    "a lost update is a race, and without races a failed assertion",
    `let total = 0;
    for (const thread of [spawn(() => total++), spawn(() => total++)]) thread.join();
    assert(total === 2);`,
    ["race"],
    ["race", ONE_CORE],
    ["race", { reductions: false }],
    ["assertion", NO_RACES],
    ["assertion", { ...NO_RACES, ...ONE_CORE }],
    ["ok", { ...NO_RACES, sched: "fifo", cores: 1 }],
    ["assertion", { ...NO_RACES, sched: "fifo", cores: 2 }],
  );
  verdicts("a thread can see its own handle before it is set", "const thread = spawn(() => thread.id);", [
    "exception",
  ]);
  verdicts("a failed system call is an exception", "spawn(() => {}); new Mutex().unlock();", ["exception"]);
  verdicts("a failure needs no second thread", "assert(false);", ["assertion"]);
  verdicts("an error that is caught is no bug", "spawn(() => { try { assert(false); } catch {} });", ["ok"]);
  verdicts("nor is exit(0)", "spawn(() => { for (;;) progress(); }); exit(0);", ["ok"]);
  verdicts("every answer of choose is tried", "spawn(() => {}); assert(choose(5) + choose(5) < 8);", [
    "assertion",
  ]);
});

describe("races", () => {
  const both = (setUp, first, second) => `${setUp}; spawn(() => { ${first} }); ${second};`;
  test.each([
    ["two elements", "const a = [0, 0]", "a[0] = 1", "a[1] = 1", "ok"],
    ["one element", "const a = [0, 0]", "a[1] = 1", "print(a[1])", "race"],
    ["push and length", "const a = []", "a.push(1)", "print(a.length)", "race"],
    ["a new element and length", "const a = []", "a[0] = 1", "print(a.length)", "race"],
    ["two fields", "const o = { x: 0, y: 0 }", "o.x = 1", "o.y = 1", "ok"],
    ["a field and printing its object", "const o = { x: { y: 0 } }", "o.x.y = 1", "print(o)", "race"],
    ["a Map", "const m = new Map()", "m.set(1, 1)", "m.has(2)", "race"],
    ["reads alone", "const m = new Map([[1, 2]])", "m.get(1)", "m.get(1)", "ok"],
    [
      "a private field",
      "const o = new (class { #n = 0; add() { this.#n++; } })()",
      "o.add()",
      "o.add()",
      "race",
    ],
    ["neighbouring bytes", "const b = new Uint8Array(4)", "b[0] = 1", "b[1] = 1", "ok"],
    [
      "two views of a byte",
      "const b = new Uint8Array(4), w = new Int32Array(b.buffer)",
      "b[1] = 1",
      "print(w[0])",
      "race",
    ],
    ["an Atomic", "const a = new Atomic(0)", "a.store(1)", "a.load()", "ok"],
    [
      "an Atomic that publishes",
      "let x = 0; const a = new Atomic(0)",
      "x = 1; a.store(1)",
      "if (a.load()) print(x)",
      "ok",
    ],
    [
      "different mutexes",
      "let x = 0; const m = [new Mutex(), new Mutex()]",
      "m[0].lock(); x++; m[0].unlock()",
      "m[1].lock(); x++; m[1].unlock()",
      "race",
    ],
    ["a sleep", "let x = 0", "x = 1", "sleep(1000); print(x)", "race"],
  ])("%s", (_, setUp, first, second, expected) => {
    for (const reductions of [true, false])
      expect(check(both(setUp, first, second), { reductions }).verdict).toBe(expected);
  });
});

describe("deadlocks", () => {
  const opposite = `const a = new Mutex(), b = new Mutex();
    spawn(() => { a.lock(); b.lock(); b.unlock(); a.unlock(); });
    spawn(() => { b.lock(); WAIT; b.unlock(); });`;
  verdicts(
    "opposite orders",
    opposite.replace("WAIT", "a.lock(); a.unlock()"),
    ["deadlock"],
    ["deadlock", ONE_CORE],
  );
  verdicts(
    "a cycle while another thread runs on",
    `${opposite.replace("WAIT", "a.lock(); a.unlock()")} for (;;) progress();`,
    ["deadlock"],
  );
  verdicts(
    "a cycle with a time-out in it is none",
    opposite.replace("WAIT", "if (a.timedLock(1)) a.unlock()"),
    ["ok"],
  );
  verdicts(
    "a cycle through join",
    "const m = new Mutex(); spawn(() => { for (;;) progress(); }); m.lock(); spawn(() => m.lock()).join();",
    ["deadlock"],
  );
  verdicts(
    "a signal that comes too early, which a spurious wake-up does not excuse",
    "const m = new Mutex(), c = new Cond(); spawn(() => c.signal()); m.lock(); c.wait(m);",
    ["deadlock"],
    ["deadlock", { spurious: true }],
  );
  verdicts("park without setpark", "const me = gettid(); spawn(() => unpark(me)); park();", ["deadlock"]);
  verdicts("park with setpark", "const me = gettid(); setpark(); spawn(() => unpark(me)); park();", ["ok"]);
  verdicts(
    "one waiter may use `if`, unless wake-ups can be spurious",
    `const m = new Mutex(), c = new Cond(); let done = false;
    spawn(() => { m.lock(); done = true; c.signal(); m.unlock(); });
    m.lock(); if (!done) c.wait(m); assert(done); m.unlock();`,
    ["ok"],
    ["assertion", { spurious: true }],
  );
});

describe("fairness", () => {
  verdicts("an empty loop", "for (;;) {}", ["livelock"]);
  verdicts("a loop that makes progress", "for (;;) progress();", ["ok"], ["ok", { starvation: true }]);
  verdicts(
    "a spinner is released if its partner may run",
    "const open = new Atomic(false); spawn(() => { while (!open.load()) {} }, { priority: Number(argv[0]) }); open.store(true);",
    ["ok", { argv: ["40"] }],
    ["ok", { argv: ["31"], ...ONE_CORE }],
    ["livelock", { argv: ["40"], ...ONE_CORE }],
    ["ok", { argv: ["40"], sched: "rr", cores: 1 }],
    ["ok", { argv: ["40"], sched: "priority", cores: 2 }],
  );
  verdicts(
    "without time slices it must yield",
    "const open = new Atomic(false); spawn(() => open.store(true)); while (!open.load()) if (argv[0]) yieldCpu();",
    ["livelock", { sched: "fifo", cores: 1 }],
    ["ok", { sched: "fifo", cores: 1, argv: ["yield"] }],
  );
  verdicts(
    "every sleep and time-out comes in the end",
    `const open = new Atomic(false);
    spawn(() => { sleep(5); new Semaphore(0).timedWait(5); open.store(true); }, { priority: 40 });
    while (!open.load()) choose(2);`,
    ["ok"],
    ["ok", ONE_CORE],
  );
  verdicts(
    "every buffered store drains in the end",
    "let ping = false, pong = false; spawn(() => { while (!ping) {} pong = true; }); ping = true; while (!pong) {}",
    ["ok", { ...NO_RACES, memory: "tso" }],
  );
  verdicts(
    "polling for what never comes",
    "const s = new Semaphore(0); while (!s.timedWait(1)) {}",
    ["livelock"],
    ["livelock", ONE_CORE],
  );

  const forEver = (lock, unlock) => `const m = new Mutex(), taken = new Atomic(false);
    const compete = () => { for (;;) { ${lock}; progress(); ${unlock}; } };
    for (const thread of [spawn(compete), spawn(compete)]) thread.join();`;
  verdicts(
    "test-and-set can starve a thread",
    forEver("while (taken.testAndSet(true)) {}", "taken.store(false)"),
    ["ok"],
    ["starvation", { starvation: true }],
  );
  verdicts("a mutex cannot, and join is no starvation", forEver("m.lock()", "m.unlock()"), [
    "ok",
    { starvation: true },
  ]);
  verdicts(
    "a thread that nothing can wake is deadlocked, and with --starvation it starves",
    "spawn(() => park()); for (;;) progress();",
    ["deadlock"],
    ["starvation", { starvation: true }],
  );
  verdicts(
    "another kind of bug outranks a livelock",
    "spawn(() => { for (;;) {} }); if (choose(2)) assert(false);",
    ["assertion"],
  );
});

describe("outputs", () => {
  const storeThenLoad = (between) => `let x = 0, y = 0;
    const [a, b] = [spawn(() => { x = 1; ${between}; return y; }), spawn(() => { y = 1; ${between}; return x; })];
    print(a.join(), b.join());`;

  test("a store buffer lets a load overtake a store, and a fence stops that", () => {
    expect(outputsOf(storeThenLoad(""))).toEqual(["0 1", "1 0", "1 1"]);
    expect(outputsOf(storeThenLoad(""), { memory: "tso" })).toEqual(["0 0", "0 1", "1 0", "1 1"]);
    expect(outputsOf(storeThenLoad(""), { memory: "tso", sched: "priority", cores: 1 })).toEqual([
      "0 1",
      "1 0",
      "1 1",
    ]);
    for (const drains of ["fence()", "gettid()", "new Atomic(0).store(1)"]) {
      expect(outputsOf(storeThenLoad(drains), { memory: "tso" }), drains).toEqual(["0 1", "1 0", "1 1"]);
    }
  });

  test("stores drain in order", () => {
    const body = "let data = 0, flag = 0; spawn(() => { data = 1; flag = 1; }); print(flag, data);";
    expect(outputsOf(body, { memory: "tso" })).toEqual(["0 0", "0 1", "1 1"]);
  });

  test("priorities count only under a policy", () => {
    const body = 'spawn(() => print("urgent"), { priority: 40 }); print("main");';
    expect(outputsOf(body)).toEqual(["main/urgent", "urgent/main"]);
    expect(outputsOf(body, ONE_CORE)).toEqual(["urgent/main"]);
  });

  test("a thread can be killed between any two of its stores", () => {
    expect(outputsOf("let n = 0; const t = spawn(() => { n = 1; n = 2; }); t.kill(); print(n);")).toEqual([
      "0",
      "1",
      "2",
    ]);
  });

  test("a thread may be on any core unless it is pinned", () => {
    expect(outputsOf("print(getcpu(), spawn(getcpu, { cpu: 1 }).join());", { cores: 2 })).toEqual([
      "0 1",
      "1 1",
    ]);
  });

  test("input is the text that was given", () => {
    expect(
      outputsOf("spawn(() => print('a', readLine())); print('b', readLine());", { input: "1\n" }),
    ).toEqual(["a 1/b null", "a null/b 1", "b 1/a null", "b null/a 1"]);
  });

  test("the clock never shows a sleep as short, and a loop that waits for it ends", () => {
    expect(
      outputsOf(
        "const start = now(); spawn(() => { while (now() < start + 1) {} }); sleep(5); print(now() - start >= 5);",
      ),
    ).toEqual(["true"]);
  });

  test("the search goes on past a bug", () => {
    const { verdict, outputs } = check("const n = choose(3); print(n); assert(n !== 1);", { outputs: true });
    expect({ verdict, outputs }).toEqual({ verdict: "assertion", outputs: ["0\n", "1\n", "2\n"] });
  });
});

describe("bounds", () => {
  test.each([
    ["let n = 0; spawn(() => { for (;;) { n++; progress(); } });", "the variable n"],
    [
      "const list = []; const a = new Atomic(0); spawn(() => { for (;;) { list.push(0); a.load(); } });",
      "the length of list",
    ],
    ["spawn(function count() { for (let i = 0; ; i++) fence(); });", "the variable i of count"],
    ["for (;;) spawn(() => {}).join();", "threads that have been started"],
    ["spawn(() => { for (;;) Math.random(); });", "Math.random()"],
  ])("%s is incomplete, with a hint", (body, hint) => {
    const { verdict, message } = check(body, { maxStates: 600 });
    expect(verdict).toBe("incomplete");
    expect(message).toContain(hint);
  });

  test("what cannot be undone or counted is incomplete, never ok", () => {
    expect(
      check(
        "const o = {}, word = new Atomic(0); spawn(() => word.store(1)); word.store(2); Object.freeze(o);",
      ).message,
    ).toContain("frozen");
    expect(check('spawn(() => {}); readFile("/proc/threads");').message).toContain("/proc");
    expect(
      check("for (let n = 0; n < 70; n++) spawn(park, {}); park();", { maxStates: 20_000 }).verdict,
    ).not.toBe("ok");
  });
});

verdicts(
  "a wait of no length lets a thread that has queued for the mutex in",
  `const m = new Mutex(), c = new Cond(); let inside = false;
  spawn(() => { m.lock(); assert(!inside); m.unlock(); });
  m.lock(); inside = true; c.timedWait(m, 0); inside = false; m.unlock();`,
  ["assertion"],
);
