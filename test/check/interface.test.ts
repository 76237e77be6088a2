// The built command and the built host API.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { check, run } from "sojourn/host";
import { expect, test } from "vitest";
import { program } from "../kernel/programs.ts";
import { folderWith, root } from "../support/machine.ts";

const SOJOURN = join(root, "dist/sojourn.cjs");
const RACE = "let n = 0; spawn(() => n++); n++; print(argv[0], readLine());";
const ENDLESS = "const all = []; spawn(() => { for (;;) { all.push({}); fence(); } });";

function command(body, words, nodeFlags = []) {
  const cwd = folderWith({ "main.ts": program(body) });
  return spawnSync(process.execPath, [...nodeFlags, SOJOURN, "check", "main.ts", ...words], {
    cwd,
    encoding: "utf8",
    input: "",
  });
}

test("the exit status follows the verdict", () => {
  expect(command(RACE, [])).toMatchObject({ status: 1, stdout: expect.stringMatching(/^A data race/) });
  expect(command(RACE, ["--no-races"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^ok/) });
  expect(command(ENDLESS, ["--timeout", "0"])).toMatchObject({
    status: 4,
    stdout: expect.stringContaining("--timeout"),
  });
  expect(command(RACE, ["--sched", "lottery"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("lottery"),
  });
  expect(command("let = =;", [])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^main\.ts:1:\d+/),
  });
});

test("--json prints one object", () => {
  const report = JSON.parse(command(RACE, ["--json", "--no-races", "--outputs", "--", "word"]).stdout);
  expect(report).toMatchObject({ verdict: "ok", schedule: [], outputs: ["word null\n"] });
  expect(report.states).toBeGreaterThan(1);
});

test("running out of memory is incomplete, not a crash", () => {
  const { status, stdout } = command(ENDLESS, [], ["--max-old-space-size=100"]);
  expect({ status, stdout }).toEqual({
    status: 4,
    stdout: expect.stringMatching(/memory limit.*length\s+of\s+all/s),
  });
});

test("Ctrl-C is incomplete", async () => {
  const cwd = folderWith({ "main.ts": program(`readLine(); ${ENDLESS}`) });
  const child = spawn(process.execPath, [SOJOURN, "check", "main.ts", "--json"], { cwd });
  // More than a pipe holds, so once it has all been taken the search has begun.
  child.stdin.end("x\n".repeat(200_000), () => child.kill("SIGINT"));
  const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  expect(status).toBe(4);
  expect(JSON.parse(output.join("")).message).toContain("interrupted");
});

test("the host API returns the reports", () => {
  const file = join(folderWith({ "main.ts": program(RACE) }), "main.ts");
  expect(check(file).verdict).toBe("race");
  expect(run(file, { argv: ["a"], input: "b\n", cores: 1 })).toMatchObject({
    outcome: "exit",
    status: 0,
    stdout: "a b\n",
  });
  expect(check(file, { races: false }).verdict).toBe("ok");
});

test("the host API refuses what the command would", () => {
  expect(() => run("absent.ts")).toThrow(/absent\.ts: there is no such file/);
  expect(() => run("true", { cores: 0 })).toThrow("the option cores must be a whole number from 1 to 64");
  expect(() => check("true", { noRaces: true })).toThrow(/no option "noRaces".*races/);
});
