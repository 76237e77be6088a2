// Verdicts on how runs end or fail to end: stuck threads, daemons, exit statuses, invariants and the clock.
import { describe, expect, test } from "vitest";
import { appending, editedKernel } from "../kernel/programs.ts";
import { check, verdicts } from "./checking.ts";

const UNREDUCED = { reductions: false };
const TICKER = "spawn(() => { for (;;) { sleep(1); progress(); } });";

describe("beside a thread that runs for ever", () => {
  verdicts(
    "a wait on a semaphore that nobody posts is a deadlock",
    `${TICKER} spawn(() => new Semaphore(0).wait());`,
    ["deadlock"],
    ["deadlock", UNREDUCED],
    ["deadlock", { sched: "rr", cores: 1 }],
  );
  verdicts(
    "a lost signal is a deadlock",
    `${TICKER} const m = new Mutex(), c = new Cond(); spawn(() => c.signal()); m.lock(); c.wait(m); m.unlock();`,
    ["deadlock"],
  );
  verdicts("to join it is none", "spawn(() => { for (;;) { sleep(1); progress(); } }).join();", ["ok"]);
  verdicts("nor is a daemon's wait", `${TICKER} spawn(() => new Semaphore(0).wait(), { daemon: true });`, [
    "ok",
  ]);
  verdicts(
    "nor is a wait that it may yet end",
    "const s = new Semaphore(0); spawn(() => s.wait()); while (choose(2) === 0) progress(); s.post();",
    ["ok"],
  );
});

describe("servers", () => {
  const shop = (answer, options = "") => `const asked = new Semaphore(0), answered = new Semaphore(0);
    spawn(() => { for (;;) { asked.wait(); ${answer} } }, { name: "barber", ${options} });
    for (const name of ["ann", "bob"]) spawn(() => { asked.post(); answered.wait(); }, { name });`;

  test("one that is left idle is told about daemons", () => {
    const { verdict, text } = check(shop("answered.post();"));
    expect(verdict).toBe("deadlock");
    expect(text).toContain("daemon");
    expect(check(shop("answered.post();", "daemon: true")).verdict).toBe("ok");
  });

  test("a stranded client is shown before an idle server", () => {
    const { verdict, message } = check(shop("if (choose(3) > 0) answered.post();"));
    expect(verdict).toBe("deadlock");
    expect(message).toMatch(/ann|bob/);
  });
});

describe("exit statuses", () => {
  const early = (status) =>
    `const a = new Atomic(0); spawn(() => a.store(1)); if (a.load() === 1) exit(${status});`;
  verdicts("one schedule that exits with 2", early(2), ["exit"], ["exit", UNREDUCED]);
  verdicts("exit(0) is no bug", early(0), ["ok"]);
  verdicts("a broken pipe", "const [out, into] = pipe(); spawn(() => close(out)); write(into, 'x');", [
    "exit",
  ]);

  test("a final exit(0) adds next to no states", () => {
    const body = `const m = new Mutex(); let n = 0;
      const all = [0, 1, 2, 3].map((i) => spawn(() => withLock(m, () => { n += i; }))); for (const t of all) t.join();`;
    expect(check(`${body} exit(0);`).states).toBeLessThanOrEqual(check(body).states + 1);
  });
});

describe("invariants", () => {
  const transfer = (
    rule,
  ) => `let from = 5, to = 5, moving = false; invariant(() => ${rule}, "money is conserved");
    spawn(() => { moving = true; from--; to++; moving = false; });`;
  verdicts(
    "hold between any two steps",
    transfer("from + to === 10"),
    ["assertion"],
    ["assertion", UNREDUCED],
  );
  verdicts("and their reads are in no race", transfer("moving || from + to === 10"), ["ok"]);
});

describe("the clock", () => {
  const timed = (limit) => `const start = now();
    spawn(() => { let sum = 0; for (let i = 0; i < 100000; i++) sum += i; }).join(); assert(now() - start < ${limit});`;
  verdicts("what a plain run fails is not ok", timed(5), ["assertion"]);

  test("an ok says at once that timing was not searched", () => {
    const { verdict, text } = check(timed(5000));
    expect(verdict).toBe("ok");
    expect(text.split("\n").slice(0, 3).join(" ")).toMatch(/timing/);
  });
});

describe("an edited kernel", () => {
  const body = "let first; spawn(() => getpid(), { name: 'other' }); assert(getpid() === 1);";

  test("is searched as it stands, and the report says so", () => {
    const kernel = editedKernel({
      "syscalls.ts": (text) => `let calls = 0;\n${text.replace("currentThread().process.id", "++calls")}`,
    });
    expect(check(body).verdict).toBe("ok");
    expect(check(body, { kernel }).verdict).toBe("assertion");
    expect(check("spawn(getpid);", { kernel }).text).toMatch(/kernel.*reductions|reductions.*kernel/s);
  });

  test("keeps the reductions if only a comment or a local's name is new", () => {
    const kernel = editedKernel({
      "sync/semaphore.ts": (text) => `// Mine.\n${text.replace(/\bwaiter\b/g, "next")}`,
    });
    const gate =
      "const s = new Semaphore(1); for (const i of [0, 1, 2]) spawn(() => { s.wait(); s.post(); });";
    expect(check(gate, { kernel }).states).toBe(check(gate).states);
  });

  test("cannot hide one branch's bug behind another's mask", () => {
    const kernel = editedKernel({
      "syscalls.ts": (text) =>
        appending('import { maskLine } from "sojourn:hardware";')(
          text.replace("() => currentThread().process.id", "() => maskLine(0, true)"),
        ),
    });
    for (const branch of [0, 1]) {
      const body = `if (choose(2) === ${branch}) getpid(); else {
        let n = 0; const t = spawn(() => n++); n++; t.join(); assert(n === 2); }`;
      expect(check(body, { kernel, sched: "rr", cores: 1, races: false }).verdict).toBe("assertion");
    }
  });
});

describe("--inversions", () => {
  const lander = (
    lock,
  ) => `const bus = ${lock}, [take, give] = bus.lock ? ["lock", "unlock"] : ["wait", "post"];
    const use = () => { bus[take](); work(1); bus[give](); };
    setPriority(50);
    spawn(use, { name: "low", priority: 10 });
    spawn(() => { sleep(1); work(5); }, { name: "middle", priority: 20 });
    spawn(() => { sleep(1); use(); }, { name: "high", priority: 30 });`;
  const options = { inversions: true };
  verdicts("a plain mutex", lander("new Mutex()"), ["inversion", options], ["ok"]);
  verdicts("a semaphore used as a lock", lander("new Semaphore(1)"), ["inversion", options]);
  verdicts("inheritance", lander("new Mutex({ protocol: 'inherit' })"), ["ok", options]);
  verdicts("a ceiling", lander("new Mutex({ protocol: 'ceiling', ceiling: 30 })"), ["ok", options]);
});

test("a search for outputs ends at a kernel that loops for ever, as each such schedule takes seconds", () => {
  const loop = `import { pause } from "sojourn:hardware"; systemCalls.set("getpid", () => { for (;;) pause(); });`;
  const kernel = editedKernel({ "syscalls.ts": appending(loop) });
  const body = 'for (const name of "abc") spawn(() => { print(name); yieldCpu(); getpid(); });';
  const { verdict, text } = check(body, { kernel, outputs: true });
  expect([verdict, text]).toEqual([
    "panic",
    expect.stringMatching(/interrupts have been off.*found so far/s),
  ]);
});

verdicts(
  "a thread that waits in the first schedule may get the lock first in another",
  // The second lock ends main's move. Otherwise it would run on to `exit`, where all threads are tried anyway.
  "const m = new Mutex(), n = new Mutex(); spawn(() => { m.lock(); assert(false); }); m.lock(); n.lock(); exit(0);",
  ["assertion"],
);
