// Slips on the command line, and the readers that only the built command has.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { withCheckFlags, withRunFlags } from "../../tools/cli/flags.ts";
import { folderWith, root, runProgram } from "../support/machine.ts";

function sojourn(words, cwd = folderWith(), input = "") {
  return spawnSync(process.execPath, [join(root, "dist/sojourn.cjs"), ...words], {
    cwd,
    input,
    encoding: "utf8",
  });
}

test.each([withRunFlags, withCheckFlags])("every number of %o names its flag and its range", (withFlags) => {
  const command = withFlags(new Command())
    .exitOverride()
    .configureOutput({ writeErr() {} });
  const numeric = command.options.filter(({ flags }) => /<(N|MS|SECONDS)>/.test(flags));
  expect(numeric.length).toBeGreaterThan(3);
  for (const { long } of numeric)
    for (const value of ["", "-1", "two", "1,5", "10ms", "1e99", "NaN"])
      expect(() => command.parse([long, value], { from: "user" })).toThrow(
        new RegExp(`${long}.*from [\\d.]+ to \\d+`),
      );
});

test.each([
  ["tlil.ts", "Did you mean till.ts?"],
  ["till", "Did you mean till.ts?"],
  ["till.js", "Did you mean till.ts?"],
  ["week 1/Queu.ts", "Did you mean week 1/queue.ts?"],
  ["pathfindr", "Did you mean pathfinder?"],
  ["pathfinder.ts", "Did you mean pathfinder?"],
  ["unheard-of", "The built-in ones are: "],
  ["week 1", "must be a .ts or .js file"],
  ["till.ts/inner", "no such file"],
  ["x".repeat(256), "no such file"],
])("the program %s", (program, complaint) => {
  expect(() => runProgram(program, { files: { "till.ts": "", "week 1/queue.ts": "" } })).toThrow(complaint);
});

test("an overlay below a file", () => {
  expect(() => runProgram("true", { files: { a: "" }, overlay: "a/b" })).toThrow(
    "--overlay: a/b is not a folder",
  );
});

test.each([
  ["pathfinder", "Did you mean: sojourn run pathfinder"],
  ["--cores 2 run a.ts", "sojourn run --cores"],
  ["check a.ts --max-state 5", "Did you mean --max-states?"],
  ["lab grade --jobs 0", /--jobs.*1 or more/],
])("sojourn %s", (words, complaint) => {
  expect(sojourn(words.split(" "))).toMatchObject({ status: 2, stderr: expect.stringMatching(complaint) });
});

test("the command refuses a legacy code page", () => {
  const cwd = folderWith({ "a.ts": Buffer.from(`\nconsole.log("é");`, "latin1") });
  expect(sojourn(["run", "a.ts"], cwd).stderr).toMatch(/^a.ts:2:14: .*code page/);
  expect(sojourn(["debug", "true"], cwd, Buffer.from('print "é"', "latin1")).stderr).toContain("code page");
});

test("check and debug read UTF-16, and a saved run's name may have spaces", () => {
  const cwd = folderWith({
    "a.ts": `import { readLine } from "sojourn";\nthrow new Error(readLine() + "!");`,
  });
  const utf16 = (text) => Buffer.from(`\ufeff${text}\r\n`, "utf16le");
  expect(sojourn(["check", "a.ts", "--save", "mon été.json"], cwd, utf16("é")).stdout).toContain("Error: é!");
  expect(JSON.parse(readFileSync(join(cwd, "mon été.json"), "utf8")).view.title).toBe("check a.ts");
  expect(sojourn(["debug", "mon été.json"], cwd, utf16("print 6 * 7")).stdout).toMatch(
    /\(sojourn\) print 6 \* 7\n.*42/,
  );
});
