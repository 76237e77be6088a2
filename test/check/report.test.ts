import { expect, test } from "vitest";
import { checkWithinBounds } from "../../tools/check/bounds.ts";
import { DEFAULT_CHECK } from "../../tools/check/settings.ts";
import { program } from "../kernel/programs.ts";
import { folderWith, jobFor, system } from "../support/machine.ts";
import { check } from "./checking.ts";

const NO_SETPARK = `const guard = new Atomic(false), queue = [];
let held = false;
function visit() {
  while (guard.testAndSet(true)) {}
  const waits = held;
  if (waits) queue.push(gettid());
  held = true;
  guard.store(false);
  if (waits) park();
  while (guard.testAndSet(true)) {}
  if (queue.length > 0) unpark(queue.shift());
  else held = false;
  guard.store(false);
}
for (const name of ["ann", "bob", "cy"]) spawn(visit, { name });`;

const IF_FOR_WHILE = `const mutex = new Mutex(), filled = new Cond(), items = [];
function consume() {
  mutex.lock();
  if (items.length === 0) filled.wait(mutex);
  assert(items.length > 0, "nothing to take");
  items.pop();
  mutex.unlock();
}
for (const name of ["first", "second"]) spawn(consume, { name });
for (const item of [7, 8]) {
  mutex.lock();
  items.push(item);
  filled.signal();
  mutex.unlock();
}`;

/** Starts a search as the command does at a terminal of 80 columns. */
function searchAtTerminal(body, colour = false) {
  const job = jobFor({
    ...DEFAULT_CHECK,
    program: "main.ts",

    directory: folderWith({ "main.ts": program(body) }),
  });
  return checkWithinBounds(system, job, { width: 80, colour, full: false });
}

function finish(search) {
  for (let step = search.next(); ; step = search.next()) if (step.done) return step.value;
}

test.each([
  [
    "the setpark bug",
    NO_SETPARK,
    /is not parked: lost.*parks.*The unpark at step \d+ came before \w+ parked/s,
  ],
  [
    "if for while",
    IF_FOR_WHILE,
    /wakes (\w+).*ASSERTION FAILS.*\1 was woken at step \d+, but \w+ got the mutex first/s,
  ],
])("%s fits one screen, and names its cause", (_, body, cause) => {
  const { text } = finish(searchAtTerminal(body));
  const lines = text.trimEnd().split("\n");
  expect(lines.length, text).toBeLessThan(24);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(80);
  expect(text.replace(/\n +/g, " ")).toMatch(cause);
  expect(text).toMatch(/ready.*▶|▶.*ready/);
  expect(text).not.toContain("\x1b");
});

test("colour adds nothing but colour", () => {
  const [plain, coloured] = [false, true].map(
    (colour) => finish(searchAtTerminal(IF_FOR_WHILE, colour)).text,
  );
  expect(coloured).not.toBe(plain);
  expect(coloured.replace(new RegExp(`${"\x1b"}\\[[\\d;]*m`, "g"), "")).toBe(plain);
});

test("the schedule lists the program's own lines, with few switches", () => {
  const { schedule } = check(IF_FOR_WHILE);
  expect(new Set(schedule.map(({ file }) => file))).toEqual(new Set(["main.ts"]));
  expect(schedule.at(-1).line).toBe(5);
  expect(
    schedule.filter(({ thread }, index) => index > 0 && thread !== schedule[index - 1].thread).length,
  ).toBeLessThanOrEqual(4);
});

test("values go by the program's own names", () => {
  const { message, text } = check(`const bank = { accounts: [{ balance: 5 }] };
    const deposit = (account) => { account.balance += 10; };
    spawn(() => deposit(bank.accounts[0]), { name: "teller" });
    deposit(bank.accounts[0]);`);
  expect(message).toMatch(
    /^A data race: \w+ reads bank\.accounts\[0\]\.balance at main\.ts:2 and \w+ writes /,
  );
  expect(text).toContain("← 15");
});

test("a deadlock ends with its cycle", () => {
  const { text } = check(`const locks = [new Mutex(), new Mutex({ name: "toner" })];
    spawn(() => { locks[0].lock(); locks[1].lock(); exit(); }, { name: "copier" });
    locks[1].lock(); locks[0].lock(); exit();`);
  expect(text).toContain("copier holds locks[0] and waits for toner, held by main (main.ts:2)");
  expect(text).toContain("main holds toner and waits for locks[0], held by copier (main.ts:3)");
});

test("a livelock marks its cycle, and says whether luck can end it", () => {
  const lucky = check("spawn(() => { while (choose(2)) {} });").text;
  expect(lucky).toMatch(/── the cycle.*choose gives 1.*Luck can end it/s);
  expect(check("spawn(() => { for (;;) fence(); });").text).toContain("Luck cannot end it");
});

test("a long loop is folded, and --full leaves the rest whole", () => {
  const body =
    "const a = new Atomic(0);\nspawn(() => { for (let n = 0; n < 100; n++) {\na.fetchAndAdd(1);\nfence();\n}\nassert(false); });";
  expect(check(body).text.split("\n").length).toBeLessThan(30);
  expect(check(body, { full: true }).text.split("\n").length).toBeGreaterThan(200);
});

test("an ok says what was covered and assumed", () => {
  const { text, schedule } = check("spawn(() => Math.random());", {
    memory: "tso",
    sched: "rr",
    cores: 2,
    seed: 9,
  });
  expect(schedule).toEqual([]);
  expect(text.replaceAll("\n", " ")).toMatch(/rr policy allows on 2 cores.*at most 8 stores.*seed 9/);
});

test("a search that is stopped is incomplete", () => {
  const search = searchAtTerminal("let n = 0; spawn(() => { for (;;) n++; });");
  expect(search.next().value.states).toBeGreaterThan(0);
  expect(search.next("it was interrupted").value).toMatchObject({
    verdict: "incomplete",
    message: expect.stringContaining("interrupted"),
  });
});

test("a thread that ends with a mutex is not said to unlock it", () => {
  const { text } = check("const m = new Mutex(); spawn(() => m.lock()).join(); m.lock();");
  expect(text).toMatch(/still\s+holds\s+m/);
  expect(text).not.toContain("unlocks");
});
