// What the programs on deadlock show when they run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, runProgram, runShell } from "../support/machine.ts";
import { TEXTBOOK } from "./tables.ts";

test.each([
  ["two-locks opposite", 3, /The cycle: ann -> mutex "B" -> bob -> mutex "A" -> ann/],
  ["two-locks trylock", 142, /livelock.*(starts again.*){6}/s],
  ["two-locks backoff", 0, /starts again.*A = /s],
  ["two-locks timedlock", 0, /starts again.*A = /s],
  ["two-locks lock-free", 0, /tries again.*A = /s],
  ["two-locks recover", 0, /gets EDEADLK.*A = /s],
  ["two-locks victim", 0, /ann gets EOWNERDEAD.*main has both/s],
  ["banker greedy", 3, /P2 gets 1, leaving 2.*P0 waits for cond.*P2 waits for cond/s],
  ["banker safe", 0, /P2 waits for 1: unsafe.*P1 releases 4.*P0 releases 10.*P2 releases 9/s],
  ["claims graph", 0, /waits for \w+: it would close the cycle/],
  ["detection cycle", 0, /main runs on.*deadlock in process 1/s],
  ["detection no-deadlock", 0, /A cycle: ann -> disk -> bob -> tape -> ann\nDeadlocked: nobody/],
  ["detection deadlock", 3, /Deadlocked: ann, bob, cy/],
  ["detection preempt", 0, /cy gets ECANCELED/],
])("%s", (command, status, story) => {
  const [program, ...argv] = command.split(" ");
  const report = runProgram(program, { argv, maxTime: 1000 });
  expect(report.stdout + report.stderr).toMatch(story);
  expect(report.status).toBe(status);
});

describe("banker --state", () => {
  const banker = (words, table = TEXTBOOK) =>
    runProgram("banker", { argv: words.split(" "), input: table, files: { "table.txt": table } });

  test("the manual's example is what it prints", () => {
    const page = readFileSync(join(root, "docs/deadlock.md"), "utf8");
    expect(page).toContain(TEXTBOOK);
    expect(page).toContain(`$ banker --state table.txt\n${banker("--state table.txt").stdout}\`\`\``);
  });

  test("each request gets its verdict and the reason", () => {
    const requests = "--request P1 1 0 2 --request=P4=3,3,0 --request P0=4,0,0";
    const { stdout } = banker(`${requests} --state -`, `${TEXTBOOK}P3 requests 1 0 0`);
    expect(stdout.match(/^The request.*/gm)).toEqual([
      "The request cannot be granted: it is an error, as P3 would exceed its claim.",
      "The request can be granted: it leaves a safe state.",
      "The request cannot be granted: it would leave an unsafe state, so P4 must wait.",
      "The request cannot be granted: too little is available, so P0 must wait.",
    ]);
  });

  test("an unsafe state in UTF-16, and a deadlock", () => {
    const drives = Buffer.from(
      "\ufeffAllocation\tMax\r\nZoë\t5\t10\r\nP1\t2\t4\r\nP2\t3\t9\r\nTotal\t12",
      "utf16le",
    );
    const files = { "drives.txt": drives };
    expect(runProgram("banker", { argv: ["--state", "drives.txt"], files }).stdout).toMatch(
      /unsafe.*Stuck: Zoë, P2\n$/,
    );
    expect(banker("--state -", "Allocation Request Available\n1 1 0\n1 1\n0 1").stdout).toMatch(
      /Deadlocked: P0, P1\nWaiting for ever, but holding nothing: P2\n$/,
    );
  });

  test.each([
    [
      "--state table.txt",
      TEXTBOOK.replace("9 0 2", "9"),
      /^banker: table.txt, line 5: this row has 4 numbers/,
    ],
    ["--state /home/table.txt", "", /sees only the folder that it was started in/],
    ["--state - --request P9=1,0,2", TEXTBOOK, /--request P9=1,0,2: a request must name one of/],
    ["--request P1=1,0,2", "", /needs a table/],
  ])("%s fails with its cause", (words, table, cause) => {
    expect(banker(words, table)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(cause),
    });
  });
});

describe("locks", () => {
  const files = {
    "knot.ts": `import { Mutex, sleep, spawn } from "sojourn";
      const [a, idle] = ['a "\\\\N" &', "idle".repeat(30)].map((name) => new Mutex({ name }));
      spawn(() => { a.lock(); spawn(() => a.lock(), { name: "child" }).join(); }, { name: "parent" });
      idle.lock(); sleep(2); spawn(() => a.lock(), { name: "late" }); sleep(100);`,
  };
  const outputOf = (command) => runShell(`./knot.ts & sleep 20ms; ${command}`, { files }).stdout;

  test("it brackets the cycle and nothing else, within the width", () => {
    const lines = outputOf("locks").split("Graph of")[1].trimEnd().split("\n").slice(1);
    expect(lines.map((line) => line.replace(/\[.*\]|:.*/, "").replace(/[─ ]+/g, " "))).toEqual([
      "┌ ▶ (parent) joins ▶ (child)",
      "│ (child) waits for ▶ held by ▶ (parent)",
      "└ CYCLE",
      " (late) waits for ▶ held by ▶ (parent)",
      " held by ▶ (main)",
    ]);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });

  test("--dot escapes names, and marks the cycle's three nodes and edges", () => {
    const dot = outputOf("locks --dot");
    expect(dot).toContain(String.raw`label="mutex \"a \"\\N\" &amp;\"", shape=box, color=red`);
    expect([dot.match(/color=red/g).length, dot.match(/ -> /g).length]).toEqual([6, 5]);
  });
});
