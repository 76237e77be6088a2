// How the programs of the syllabus explain themselves, and how they are found.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROWS, wordsOf } from "../../tools/bench/syllabus/table.ts";
import { root, runShell } from "../support/machine.ts";
import { runCommand, variantsOf } from "./programs.ts";

const PROGRAMS = [...new Set(ROWS.map(({ program }) => program))];
const tooWide = (text) => text.split("\n").filter((line) => line.length > 80);

test.each(PROGRAMS)("%s has help that fits, and refuses an unknown variant", (program) => {
  const help = runCommand(`${program} --help`);
  expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining(`Usage: ${program} `) });
  expect(tooWide(help.stdout)).toEqual([]);
  const refusal = runCommand(`${program} toString`);
  expect(refusal).toMatchObject({ status: 2, stdout: "" });
  expect(refusal.stderr).toContain(`no variant "toString". There are: ${variantsOf(program).join(", ")}\n`);
});

test("with no variant a program lists them, and runs none", () => {
  const { status, stdout } = runCommand("bank --rounds 2");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Variants:\n {2}bare {4}\S.*\n {2}locked {2}\S/m);
  expect(stdout).toMatch(/--rounds N .* \(1\)\n$/);
});

test.each([
  ["bank bare locked", 'it takes one variant, but was also given "locked"'],
  ["bank bare --rounds 0", '--rounds must be a whole number from 1 to 1000, not "0"'],
  ["bank bare --rounds", "--rounds needs a value, as in --rounds N"],
  ["bank bare --forever", "there is no option --forever"],
  ["exclusion tas --threads 1", '--threads must be a whole number from 2 to 26, not "1"'],
  ["exclusion peterson --threads 3", "Peterson's lock is for two threads"],
])("%s is bad usage", (command, cause) => {
  const [program] = command.split(" ");
  expect(runCommand(command)).toMatchObject({
    status: 2,
    stderr: `${program}: ${cause}\nTry: ${program} --help\n`,
  });
});

test("demos lists every demonstration and experiment within 80 columns, and help leaves them to it", () => {
  const { stdout } = runCommand("demos");
  const commands = [...stdout.matchAll(/^ {2}(\S+(?: \S+)?) {2}/gm)].map(([, command]) => command);
  const files = readdirSync(join(root, "userland/demos")).flatMap(
    (file) => file.match(/^(.*)\.ts$/)?.[1] ?? [],
  );
  const experiments = [...runCommand("measure").stdout.matchAll(/^ {2}(\w\S+)/gm)].map(
    ([, name]) => `measure ${name}`,
  );
  expect(commands.toSorted()).toEqual(
    [...files.filter((file) => file !== "measure"), ...experiments].toSorted(),
  );
  expect(tooWide(stdout)).toEqual([]);
  expect(runShell("help").stdout).not.toContain("bank");
  expect(runShell("help bank").stdout).toContain("Usage: bank");
});

test("each check that the instructor's page promises is a row, with that verdict", () => {
  const page = readFileSync(join(root, "docs/syllabus.md"), "utf8");
  const promises = [...page.matchAll(/`check ([^`]+)` +\| (\w+)/g)];
  expect(promises.length).toBeGreaterThan(20);
  const verdicts = new Map(ROWS.map((row) => [wordsOf(row).join(" "), row.verdicts]));
  for (const [, command, verdict] of promises) expect(verdicts.get(command), command).toContain(verdict);
});
