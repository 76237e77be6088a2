// Shell scripts and piped input, however they were saved or sent.
import { expect, test } from "vitest";
import { linesOfInput, piecesOf, wholeInput } from "../../tools/system/input.ts";
import { NO_LIMITS, runForReport } from "../../tools/system/run.ts";
import { folderWith, jobFor, runShell, system } from "../support/machine.ts";
import { FORMS, inChunks, UNMARKED } from "./forms.ts";

const SCRIPT = "#!/bin/sh\n# a comment\n\techo\té\xa0😀 $1\n\necho 'open\n";
const ALL_FORMS = [["no change", (text) => Buffer.from(text)], ...FORMS];

function piped(bytes, size, program = "sh", argv = []) {
  const job = jobFor({ program, argv, directory: folderWith() });
  return runForReport(system.bootFor(job), NO_LIMITS, piecesOf(inChunks(bytes, size)));
}

test.each(ALL_FORMS)("a script with %s", (_, save) => {
  const files = { "mon été.sh": save(SCRIPT), plain: save(SCRIPT) };
  const { stdout, stderr } = runShell(`sh "mon été.sh" a; "./mon été.sh" b; ./plain c | cat`, { files });
  expect(stdout).toBe("é 😀 a\né 😀 b\né 😀 c\n");
  const complaint = (origin) =>
    `${origin}: syntax error at column 6: this ' is never closed\n  echo 'open\n       ^\n`;
  expect(stderr).toBe(["mon été.sh:5", "./mon été.sh:5", "./plain:5"].map(complaint).join(""));

  const whole = piped(save(SCRIPT));
  expect(whole).toMatchObject({ stdout: "é 😀\n", stderr: complaint("sh"), status: 2 });
  expect(piped(save(SCRIPT), 1)).toEqual(whole);
});

test.each([
  "if false; then\necho inner\nfi",
  "if false\nthen\necho inner\nfi",
  "true && while false; do\necho inner\ndone",
  "for x in a; do if false; then echo fi; fi # done\necho inner\ndone",
  "cd $HOME; if false; then echo '; fi'\necho inner\nfi",
  "case a in\nb)\necho inner\nesac",
  "tidy() {\necho inner\n}",
  "function tidy\n{\necho inner\n}",
])("piped input stops at a block of several lines: %j", (block) => {
  const { stdout, stderr, status } = runShell(`echo before\n${block}\necho after`);
  expect({ stdout, status }).toEqual({ stdout: "before\n", status: 2 });
  expect(stderr.match(/syntax error/g)).toHaveLength(1);
});

test.each([
  "if false; then echo inner; fi",
  "for x in a; do if false; then echo inner; fi; done",
  "tidy() { echo inner; }",
  "echo $HOME if 'a; if' # ; if",
])("piped input goes on after a faulty line that is whole: %j", (line) => {
  expect(runShell(`${line}\necho $?`).stdout).toBe("2\n");
});

test("a file that is neither a script nor a program is not run", () => {
  const files = { "notes.txt": "echo no", snake: "#!/usr/bin/python3\necho no" };
  const { stdout, stderr } = runShell("./notes.txt; ./snake; ./absent.sh", { files });
  expect(stdout).toBe("");
  expect(stderr).toMatch(/notes.txt.*must end in .ts.*snake.*must end in .ts.*absent.sh: file not found/s);
});

test.each(UNMARKED)("a script in %s is refused", (_, save, line, cause) => {
  const bytes = save("true\necho é\necho later\n");
  const refusal = (origin) => ({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(`^${origin}: .*${cause}.*\n$`),
  });
  expect(runShell("sh a.sh", { files: { "a.sh": bytes } })).toMatchObject(refusal(`a.sh:${line}`));
  expect(piped(bytes)).toMatchObject(refusal("sh"));
});

test.each(ALL_FORMS)("input with %s is decoded alike in chunks of any size", (_, save) => {
  const bytes = save("é😀\n\n\ufeffਊ last");
  for (const size of [1, 2, 3, 5, 64]) {
    expect([...linesOfInput(inChunks(bytes, size))]).toEqual(["é😀", "", "\ufeffਊ last"]);
    expect(String(Buffer.from(wholeInput(inChunks(bytes, size))))).toMatch(/^é😀(\r\n|\r|\n)\1\ufeffਊ last$/);
  }
});

test.each([
  ["nothing", [], []],
  ["only a mark", [0xff, 0xfe], []],
  ["half a mark", [0xef, 0xbb], [0xef, 0xbb]],
  ["what only begins like a mark", [0xef, 0xbc, 0xa1], [0xef, 0xbc, 0xa1]],
  ["UTF-16 that is cut short", [0xff, 0xfe, 0x61, 0, 0x62], [...Buffer.from("a\ufffd")]],
])("input of %s", (_, bytes, expected) => {
  expect([...wholeInput(inChunks(Uint8Array.from(bytes), 1))]).toEqual(expected);
});

test("looking for a mark does not wait for more than the first line", () => {
  const chunks = [Buffer.from("\n")];
  expect(piecesOf(() => chunks.pop() ?? expect.unreachable())()).toEqual([10]);
});

test("the banker reads a table that PowerShell pipes", () => {
  const table = Buffer.from("\ufeffAllocation Max\r\nZoë 5 10\r\nP1 2 4\r\nP2 3 9\r\nTotal 12", "utf16le");
  expect(piped(table, 7, "banker", ["--state", "-"]).stdout).toContain("Stuck: Zoë, P2");
});
