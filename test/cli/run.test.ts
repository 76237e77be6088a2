// The built command. Each start costs time, so a test checks several things at once.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { program } from "../kernel/programs.ts";
import { folderWith, root } from "../support/machine.ts";

const COMMAND = join(root, JSON.parse(readFileSync(join(root, "package.json"), "utf8")).bin.sojourn);

function sojourn(words, files = {}, input = "") {
  const options = { cwd: folderWith(files), input, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words.split(" ")], options);
  return { status, stdout, stderr };
}

test("a program has its arguments, its input, both outputs and its own status", () => {
  const source = program(`print(argv, readLine(), coreCount()); console.error("aside"); exit(42);`);
  expect(sojourn("run main.ts --cores 3 -- a --json", { "main.ts": source }, "é\r\n")).toEqual({
    status: 42,
    stdout: "[ 'a', '--json' ] é 3\n",
    stderr: "aside\n",
  });
});

test("--json prints one object and nothing else", () => {
  const source = program(`print("out"); sleep(20); throw new Error("boom");`);
  const { status, stdout, stderr } = sojourn("run main.ts --json", { "main.ts": source });
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  const positive = expect.toSatisfy((count) => Number.isInteger(count) && count > 0);
  expect(JSON.parse(stdout)).toMatchObject({
    outcome: "error",
    status: 1,
    stdout: "out\n",
    stderr: expect.stringMatching(/boom.*main\.ts:1/s),
    timeMs: expect.closeTo(21, -0.5),
    steps: positive,
    contextSwitches: positive,
    syscalls: positive,
    inversions: [],
  });
});

test.each([
  [3, "run main.ts", "park();", /Deadlock/],
  [4, "run main.ts --max-time 5", "for (;;);", /time limit/],
  [5, "run main.ts --kernel mine", "", /kernel panic.*unfinished.*mine.main\.ts:1/s],
  [2, "run main.ts --json", "\nlet x = ;", /main\.ts:2:9.*let x = ;/s],
  [2, "run main.ts --sched none --json", "", /--sched/],
  [2, "run main.ts --cores 65", "", /--cores.*1 to 64/],
  [2, "run main.ts --colours", "", /unknown option/],
  [2, "run main.ts --kernel absent", "", /--kernel: absent/],
  [2, "run absent.ts", "", /absent\.ts.*no such file/],
  [2, "rnu", "", /Did you mean run/],
])("status %i: sojourn %s %s", (status, words, body, complaint) => {
  const files = { "main.ts": program(body), "mine/main.ts": `throw new Error("unfinished");` };
  const result = sojourn(words, files);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(complaint) });
  expect(result.stderr).not.toContain("sojourn.cjs");
});

test("sources may have a byte order mark, UTF-16, CRLF or a #! line", () => {
  const utf16 = (name) => Buffer.from(`\ufeffconsole.log("${name} é");\r\n`, "utf16le");
  const { status, stdout, stderr } = sojourn("run main.ts", {
    "main.ts": `#!/usr/bin/env sojourn\r\nimport "./marked"; import "./little"; import "./big";\r\n\r\nnull.x;\r\n`,
    "marked.ts": `\ufeff#!/usr/bin/env sojourn\nconsole.log(JSON.stringify(\`a\r\nb\`));`,
    "little.ts": utf16("little"),
    "big.ts": utf16("big").swap16(),
  });
  expect({ status, stdout }).toEqual({ status: 1, stdout: `"a\\nb"\nlittle é\nbig é\n` });
  expect(stderr).toContain("main.ts:4:");
});

test("it ends quietly when its output is closed", async () => {
  const cwd = folderWith({ "main.ts": `for (;;) console.log("y".repeat(99));` });
  const child = spawn(process.execPath, [COMMAND, "run", "main.ts"], { cwd });
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  child.stdout.once("data", () => child.stdout.destroy());
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 141, stderr: "" });
});
