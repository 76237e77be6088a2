// The commands as a user of gdb types them.
import { describe, expect, test } from "vitest";
import { program } from "../kernel/programs.ts";
import { BANK, debugProgram, debugSource } from "./sitting.ts";

const SUM = `function sum(n) {
  let total = 0;

  for (let i = 0; i < n; i++) {
    const square = i * i;
    total += square;
  }
  return total;
}
let result = sum(2);
if (result > 0) result++;
console.log(result);
`;

function linesAfter(ask, commands) {
  return commands.map((command) => Number(/^=> +(\d+)/m.exec(ask(command))?.[1]));
}

test.each([
  ["bank", "userland/demos/bank.ts"],
  ["pathfinder", "userland/demos/pathfinder.ts"],
  ["echo", "userland/bin/echo.ts"],
])("%s first stops in its own file", (name, file) => {
  expect(debugProgram(name)()).toContain(`in the top level at ${file}:`);
});

test("a user's program first stops in the module that runs first", () => {
  const files = { "base/first.ts": "console.log(1);" };
  expect(debugSource('import "./base/first.ts";\nconsole.log(2);', { files })()).toContain("base/first.ts:1");
});

describe("statements that take no step", () => {
  test.each([
    [2, 2],
    [3, 4],
    [5, 5],
    [7, 8],
    [9, 9],
  ])("a breakpoint on line %i stops at line %i, inside the function", (wanted, line) => {
    const ask = debugSource(SUM);
    expect(ask(`break ${wanted}`)).toBe(`Breakpoint 1 at main.ts:${line}\n`);
    expect(ask("continue")).toContain(`main, in sum at main.ts:${line} `);
  });

  test("next visits a loop's head once a round, in both directions, though it has a breakpoint", () => {
    const ask = debugSource(SUM);
    expect(ask("break 4", "continue", "print i")).toBe("i = 0\n");
    expect(linesAfter(ask, Array(7).fill("next"))).toEqual([5, 6, 4, 5, 6, 4, 8]);
    expect(linesAfter(ask, Array(8).fill("reverse-next"))).toEqual([4, 6, 5, 4, 6, 5, 4, 2]);
  });

  test("a second statement on a line is pointed at", () => {
    expect(debugSource(SUM)("next 2")).toMatch(/=> {3}11 {2}if \(result > 0\) result\+\+;\n {25}\^\n$/);
  });

  test("a line that can never run is refused", () => {
    const ask = debugSource("function spin() {\n  for (;;) {}\n}\nspin();");
    expect(ask("break 3")).toMatch(/no code can run at line 3/);
  });

  test("a top-level variable that only its own file's top level uses can be watched after the end", () => {
    expect(debugSource(SUM)("continue", "watch result", "reverse-continue")).toMatch(
      /Old value = 1\nNew value = 2\nmain, in the top level at main.ts:11/,
    );
  });

  test("an invariant is run between steps, and is not stopped in", () => {
    const source = `import { invariant } from "sojourn";\nlet n = 0;\ninvariant(() => n < 5);\nn++;\nn = 9;`;
    const ask = debugSource(source);
    expect(linesAfter(ask, ["step", "step", "step", "reverse-step 2"])).toEqual([3, 4, 5, 3]);
    expect(ask("continue")).toMatch(/^AssertionError/);
  });
});

test.each([
  ["break 6", /^Value returned = 1\nmain, in the top level/],
  ["break 9", /^Value returned = 1\nmain, in the top level/],
])("after %s, finish shows the result", (command, answer) => {
  expect(debugSource(SUM)(command, "continue", "delete", "finish")).toMatch(answer);
});

test("finish shows the selected call's own result, and none for a call that throws", () => {
  const ask = debugSource(`function depth(n) {
    if (n === 0) throw new Error("bottom");
    try { return depth(n - 1) + 1; } catch { return 100; }
  }
  console.log(depth(3));`);
  expect(ask("break 2 if n === 0", "continue", "finish")).toMatch(/^main, in depth/);
  expect(ask("up", "finish")).toMatch(/^Value returned = 101\n/);
});

test("info changes nothing, whatever follows it", () => {
  const ask = debugSource(SUM);
  ask("break 6", "continue");
  const state = () => [ask("frame"), ask("breakpoints"), ask("locals")];
  const before = state();
  for (const word of [..."abcdefghijklmnopqrstuvwxyz", "run", "delete", "continue", "info run", "quit"])
    ask(`i ${word}`, `thread apply all ${word} 1`);
  expect(state()).toEqual(before);
  expect(ask("i r")).toMatch(/^There is no command info r\. info takes breakpoints, /);
});

test.each([
  ["br 8", "break 8"],
  ["cont", "continue"],
  ["ste", "step"],
  ["reverse-s", "reverse-step"],
  ["wat total", "watch total"],
  ["thr", "thread"],
  ["whe", "backtrace"],
  ["i b", "breakpoints"],
  ["i wat", "breakpoints"],
  ["i th", "threads"],
  ["inf lo", "locals"],
  ["i s", "backtrace"],
  ["t a a bt", "thread apply all backtrace"],
])("%s is %s", (short, long) => {
  const [answer, expected] = [short, long].map((command) => debugSource(SUM)("break 6", "continue", command));
  expect(answer).toBe(expected);
  expect(answer).not.toMatch(/There is no|could be/);
});

test("a beginning that several commands have is refused", () => {
  expect(debugSource(SUM)("u")).toBe("u could be undo or up.\n");
});

test("thread apply looks at each thread, and leaves the selection alone", () => {
  const ask = debugSource(BANK, { cores: 1 });
  const place = ask("break 9", "continue", "up");
  expect(ask("thread apply all bt")).toMatch(
    /^Thread 1 \(main\):\n.*top level at main.ts:12.*\n\nThread 2 \(ann\):\n\*#0 {2}deposit at main.ts:9.*\n\nThread 3 \(bob\):\n/s,
  );
  expect(ask("thread apply 1 2 print amount")).toBe(
    "Thread 1 (main):\nThere is no variable amount here.\n\nThread 2 (ann):\namount = 10\n",
  );
  expect(ask("frame")).toBe(place);
});

test("backtrace takes a count, from either end", () => {
  const ask = debugSource("function down(n) {\n  if (n > 0) down(n - 1);\n  else n++;\n}\ndown(60);");
  ask("break 3", "continue");
  expect(ask("bt 2")).toMatch(/^\*#0 {2}down at main.ts:3\n #1 {2}down at main.ts:2\n +… \d+ more\n$/);
  expect(ask("bt -1")).toMatch(/^ +… \d+ more\n #\d\d .* at kernel\/.*\n$/);
  expect(ask("bt 100")).not.toContain("more");
});

test("a second list goes on, until the run moves", () => {
  const ask = debugSource(Array.from({ length: 25 }, (_, index) => `let v${index + 1} = 0;`).join("\n"));
  const listed = (command) =>
    ask(command)
      .match(/(?<=let v)\d+/g)
      .join();
  expect(["list", "list", "list"].map(listed)).toEqual([
    "1,2,3,4,5,6,7,8,9,10",
    "11,12,13,14,15,16,17,18,19,20",
    "21,22,23,24,25",
  ]);
  expect(ask("list")).toBe("main.ts ends at line 25.\n");
  ask("next 7");
  expect(listed("list")).toMatch(/^3,/);
});

test("the kernel's top-level variables are in reach from every call, after going back too", () => {
  const ask = debugSource(BANK);
  ask("continue", "break 9", "reverse-continue", "set step-mode on");
  for (let round = 0; round < 40; round++)
    expect(ask("reverse-step", "print kernelLock")).toMatch(/^kernelLock = \w+ \{/);
});

test.each([
  ["through finally", "function f() {\n try {\n  null.x;\n } finally {\n  print();\n }\n}\nf();", 4],
  ["after a call on the same line", "const g = () =>\n 1;\ng() + missing;", 4],
  ["again", "try {\n assert(false);\n} catch (error) {\n throw error;\n}", 3],
  ["with a value that was caught before", "try { throw 1; } catch {}\nthrow 1;", 3],
])("an error that is thrown %s stops where it began", (_, source, line) => {
  expect(debugSource(program(`\n${source}`))("continue")).toContain(` at main.ts:${line} (step `);
});
