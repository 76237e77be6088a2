// What the search does with many threads, large arrays and endless growth. Sizes are counted in states.
import { describe, expect, test } from "vitest";
import { check, verdicts } from "./checking.ts";

describe("like threads", () => {
  const crowd = (count, body, after = "") => `const m = new Mutex(); let n = 0, last;
    const all = Array.from({ length: ${count} }, (_, index) => spawn(() => withLock(m, () => { n++; ${body} })));
    ${after} for (const thread of all) thread.join();`;

  test("are merged, so twelve need few states", () => {
    const { verdict, states } = check(crowd(12, "print('I am', index);"));
    expect(verdict).toBe("ok");
    expect(states).toBeLessThan(200);
  });

  verdicts("unless they use their index", `${crowd(4, "last = index;")} assert(last !== 1);`, ["assertion"]);
  verdicts("or their id", `${crowd(4, "last = gettid();")} assert(last !== all[1].id);`, ["assertion"]);
  verdicts("or their result", `${crowd(3, "return n;")} assert(all[2].join() !== 1);`, ["assertion"]);
  verdicts("or one is joined alone", crowd(3, "", "all[0].join(); all[1].join(); assert(n === 3);"), [
    "assertion",
  ]);

  verdicts(
    "can still starve",
    `const word = new Atomic(0);
    for (let i = 0; i < 3; i++) spawn(() => { for (;;) { while (word.testAndSet(1) === 1); progress(); word.store(0); } });`,
    ["ok"],
    ["starvation", { starvation: true }],
  );
});

test("a spinning thread has no state for each value that it reads", () => {
  const spinning = (values) => `const word = new Atomic(0);
    for (const i of [0, 1]) spawn(() => { while (word.load() !== ${values}); });
    for (let value = 1; value <= ${values}; value++) word.store(value);`;
  expect(check(spinning(20)).states).toBeLessThan(2.2 * check(spinning(10)).states);
});

describe("arrays", () => {
  const slots = (array, index) =>
    `const a = ${array}; for (const i of [0, 1]) spawn(() => { a[${index}] = i; });`;
  verdicts("two holes are two locations", slots("new Array(2)", "i"), ["ok"]);
  verdicts("and so are two new elements", slots("[]", "i"), ["ok"]);
  verdicts("but not if the length is read", slots("[]", "a.length"), ["race"]);
  verdicts(
    "two threads can fill the halves of a long one",
    "const a = new Float64Array(40000); for (const k of [0, 20000]) spawn(() => { for (let i = 0; i < 20000; i++) a[k + i] = 1; });",
    ["ok"],
  );
});

describe("a space without end", () => {
  const queue = (test) => `const m = new Mutex(), filled = new Cond(), items = [];
    spawn(() => { for (;;) withLock(m, () => { items.push(1); filled.signal(); progress(); }); });
    for (const i of [0, 1]) spawn(() => { for (;;) withLock(m, () => {
      ${test} (items.length === 0) filled.wait(m); assert(items.shift() === 1); progress(); }); });`;

  verdicts("gives up its shallow bugs", queue("if"), ["assertion", { maxStates: 2000 }]);

  test("says what was covered and what grows, the same each time", () => {
    const [one, other] = [0, 1].map(() => check(queue("while"), { maxStates: 3000 }));
    expect(one.verdict).toBe("incomplete");
    expect(one.text).toMatch(/\d+ random\s+schedules/);
    expect(one.text).toMatch(/\bitems\b/);
    expect(other.text).toBe(one.text);
  });
});

test("a report on ten threads has a column for the thread, and tells namesakes apart", () => {
  const { text } = check(`const m = new Mutex(); let n = 0;
    for (let i = 0; i < 10; i++) spawn(() => withLock(m, () => assert(++n < 10)), { name: "H" });`);
  expect(text).toMatch(/thread +line +source/);
  expect(new Set(text.match(/(?<=^ *\d+ +)H\S*/gm)).size).toBe(10);
  expect(text.split("\n").length).toBeLessThan(45);
});
