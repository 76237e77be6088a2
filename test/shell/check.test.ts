// `check` at the shell's prompt.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CheckerService } from "../../tools/check/service.ts";
import { checkOn } from "../../tools/host/functions.ts";
import { piecesOfText } from "../../tools/system/input.ts";
import { NO_LIMITS, runForReport } from "../../tools/system/run.ts";
import { folderWith, installation, jobFor, root, runShell, system } from "../support/machine.ts";

const files = {
  "lost.ts": `import { assert, spawn } from "sojourn"; import { account } from "./parts/account";
    for (const thread of [spawn(() => account.sum++), spawn(() => account.sum++)]) thread.join();
    assert(account.sum === 2, "lost");`,
  "parts/account.ts": "export const account = { sum: 0 };",
  "reads.ts": `import { assert, readLine } from "sojourn"; assert(readLine() === "yes");`,
  "broken.ts": "let let;",
  "leaves.ts": `import "../outside.ts";`,
  "nested.ts": `import { askChecker } from "sojourn:cpu"; import { assert } from "sojourn";
    assert(askChecker({ kind: "poll" }) === null);`,
};

function atPrompt(lines, settings = {}) {
  const job = jobFor({ program: "sh", directory: folderWith(files), ...settings });
  const sources = { ...job.sources, checker: new CheckerService(system, job.sources) };
  return runForReport(system.bootFor({ ...job, sources }), NO_LIMITS, piecesOfText(`${lines}\n`));
}

function onHost(program, options) {
  return checkOn(installation, program, { ...options, directory: folderWith(files) });
}

function sojourn(cwd, words, input = "") {
  return spawnSync(process.execPath, [join(root, "dist/sojourn.cjs"), ...words], {
    cwd,
    input,
    encoding: "utf8",
  });
}

test.each([
  ["lost.ts", "lost.ts", {}, 1],
  ["--no-races ./lost.ts --full", "lost.ts", { races: false, full: true }, 1],
  ["bank --outputs -- locked", "bank", { outputs: true, argv: ["locked"] }, 0],
  ["exclusion --max-states 20 -- peterson", "exclusion", { maxStates: 20, argv: ["peterson"] }, 4],
  [
    "spin-inversion --sched priority --cores 1 spin",
    "spin-inversion",
    { sched: "priority", cores: 1, argv: ["spin"] },
    1,
  ],
])("check %s gives the host's report", (words, program, options, status) => {
  expect(atPrompt(`check ${words}`)).toMatchObject({
    stdout: onHost(program, options).text,
    stderr: "",
    status,
  });
});

test("two searches and other jobs share the processor, and none disturbs another", () => {
  const lines = `check philosophers --json -- semaphores --seats 4 > /tmp/a & check barrier --json -- sense > /tmp/b &
    counter locked --increments 300; wait; cat /tmp/a /tmp/b`;
  const [counted, first, second] = atPrompt(lines, { memory: "tso" }).stdout.trimEnd().split("\n");
  expect(counted).toContain("reads 600");
  expect(JSON.parse(first)).toEqual(onHost("philosophers", { argv: ["semaphores", "--seats", "4"] }));
  expect(JSON.parse(second)).toEqual(onHost("barrier", { argv: ["sense"] }));
});

test("it reads the machine's files and its own input, and only if the program reads", () => {
  const lines = `cp -r lost.ts parts /tmp; cd /tmp/parts; check ../lost.ts --no-races | head -n 1; cd
    echo yes | check reads.ts > /dev/null; echo $?
    echo no | check reads.ts > /dev/null; echo $?`;
  expect(atPrompt(lines).stdout).toMatch(/^main fails the assertion at \/tmp\/lost.ts:3.*\n0\n1\n$/);
});

test.each([
  ["check", "name a program"],
  ["check lots.ts", "Did you mean lost.ts?"],
  ["check parts", "must be a .ts or .js file"],
  ["check broken.ts", "broken.ts:1:"],
  ["check leaves.ts", "../outside.ts"],
  ["check lost.ts --cores 65", "--cores must be a whole number from 1 to 64"],
  ["check lost.ts --max-states many", '--max-states must be a number, 0 or more, not "many"'],
  ["check lost.ts --memory weak", "--memory must be sc or tso"],
  ["check lost.ts --sched none", 'no policy "none"'],
  ["check lost.ts --save run.json", "sojourn check lost.ts --save run.json"],
])("%s is bad usage", (line, cause) => {
  expect(atPrompt(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("a request that is not well formed is refused", () => {
  const asking = `import { askChecker } from "sojourn:cpu";
    for (const request of [null, { kind: "poll" }, { kind: "start", program: () => 1 }]) console.log(askChecker(request).kind);`;
  expect(atPrompt(`echo '${asking.replace("\n", "")}' > /tmp/a.ts; /tmp/a.ts`).stdout).toBe(
    "refused\n".repeat(3),
  );
});

test("a machine has no checker unless it is given one, and a program under test never has", () => {
  expect(runShell("check bank").stderr).toContain("this machine has no checker");
  expect(atPrompt("check nested.ts").status).toBe(0);
});

test("it has the host's flags, but for those that name the host's files", () => {
  const flagsIn = (help) => [...help.matchAll(/^ +(--[\w-]+)/gm)].map(([, flag]) => flag).sort();
  const own = flagsIn(atPrompt("check --help").stdout);
  const all = [...own, "--save", "--trace", "--kernel", "--overlay"].sort();
  expect(all).toEqual(flagsIn(sojourn(root, ["check", "--help"]).stdout));
});

test("a saved run replays from the answers that it holds, whatever the checker would say today", () => {
  const folder = folderWith(files);
  const path = join(folder, "run.json");
  const { stdout } = sojourn(folder, ["boot", "--save", path], "check lost.ts --no-races; cat reads.ts\n");
  expect(stdout).toContain("ASSERTION FAILS");
  const replay = () => sojourn(folderWith(), ["debug", path], "continue\n").stdout;
  expect(replay()).toMatch(/^The run repeats exactly/);

  const saved = JSON.parse(readFileSync(path, "utf8"));
  saved.checker.at(-1).answer.output = saved.checker.at(-1).answer.output.replace("FAILS", "BROKE");
  writeFileSync(path, JSON.stringify(saved));
  expect(replay()).toContain("ASSERTION BROKE");
});

test("--args stands for the -- that PowerShell drops", () => {
  const folder = folderWith({ "say.ts": `import { argv } from "sojourn"; console.log(argv.join(" "));` });
  expect(sojourn(folder, ["run", "say.ts", "--args", "--live", "--args"]).stdout).toBe("--live --args\n");
  expect(sojourn(folder, ["run", "say.ts", "--", "--args"]).stdout).toBe("--args\n");
  expect(sojourn(folder, ["run", "say.ts", "--live"]).stderr).toContain("write --args");
});
