// The trace utility, run as a user would.
import { expect, test } from "vitest";
import { runProgram } from "../support/machine.ts";
import { classic, program } from "./record.ts";

const trace = (body, options = [], words = []) =>
  runProgram("trace", {
    cores: 1,
    argv: [...options, "./mine.ts", ...words],
    files: { "mine.ts": program(body) },
  });

test("it draws the command's threads only, and lists the inversion", () => {
  const { status, stdout } = trace(classic());
  expect(status).toBe(0);
  expect(stdout.match(/^\w+(?= +\d+ [▄░█·])/gm)).toEqual(["main", "high", "medium", "low"]);
  expect(stdout).toContain("1 priority inversion:");
  expect(stdout).not.toContain("\x1b");
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBe(80);
});

test("the command gets its own options, and gives its status", () => {
  const { status, stdout } = trace(
    'import { argv, exit } from "sojourn"; console.log(argv); exit(7);',
    [],
    ["--to"],
  );
  expect(status).toBe(7);
  expect(stdout).toMatch(/^\[ '--to' \]\n\n.\/mine.ts exited after .* with status 7\n/);
});

test.each([
  ["crashed", 1, 'work(5); throw new Error("no");', /main +31 .*█/],
  ["was reset by the watchdog", 142, "startWatchdog(20); work(50);", /watchdog +R\n/],
  [
    "deadlocked",
    3,
    `const [a, b] = [new Mutex(), new Mutex()];
     spawn(() => { b.lock(); sleep(9); a.lock(); }, { name: "other" }); a.lock(); sleep(1); b.lock();`,
    /x waits for mutex #\d+ x[\s\S]*other .*x\n/,
  ],
])("it draws a command that %s", (how, expected, body, picture) => {
  const { status, stdout } = trace(body);
  expect(status).toBe(expected);
  expect(stdout).toContain(`./mine.ts ${how} after`);
  expect(stdout).toMatch(picture);
});

test("--from, --to and --width choose the view", () => {
  const { stdout } = trace(classic(), ["--from", "36", "--to", "44", "--width", "50"]);
  expect(stdout).toMatch(/ms 36 +38 +40 +42/);
  expect(stdout).not.toContain("medium");
  expect(stdout).toContain("(1 outside");
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBe(50);
  expect(trace("work(1);", ["--from", "5"]).stdout).toContain("nothing to draw");
});

test.each([
  [[], 2, "needs a command"],
  [["--width", "39", "x"], 2, "--width must be a whole number from 40"],
  [["--from", "5", "--to", "5", "x"], 2, "--to must be later"],
  [["absent"], 127, "command not found"],
])("it refuses %j", (argv, status, message) => {
  expect(runProgram("trace", { argv })).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
