// Submissions as course sites hand them over, and what the gradebook says of those that cannot be graded.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { findWork } from "../../tools/grade/submission.ts";
import { readSources } from "../../tools/grade/tree.ts";
import { zipFolder } from "../../tools/grade/zip.ts";
import { LoadError } from "../../tools/loader/errors.ts";
import { examineAll } from "../../tools/platform/examiners.ts";
import { expandWildcards, hostFolder } from "../../tools/platform/folders.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { folderWith, root } from "../support/machine.ts";
import { COMMAND, OWN_TEST, ownLab, pasted, sojourn, withThreadName } from "./command.ts";
import { filesWith, finding, shipped } from "./solving.ts";

const renamed = (files, rename) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [rename(path), text]));
const inside = (folder, files) => renamed(files, (path) => `${folder}/${path}`);

function zip(files) {
  const entries = Object.entries(files).map(([path, text]) => [
    path,
    typeof text === "string" ? strToU8(text) : text,
  ]);
  return zipSync(Object.fromEntries(entries), { level: 1 });
}

const SMALL = {
  "sojourn-lab.json":
    '{"format":"sojourn-lab","version":1,"lab":"x","interfaces":{"hardware":1,"systemCalls":1,"trace":1}}',
  "kernel/main.ts": "// René\n",
  "userland/bin/a.ts": "1",
};
const { "sojourn-lab.json": _, ...SOURCES } = SMALL;

function found(name, files, lab = { name: "x" }) {
  const upload = hostFolder(join(folderWith(files), name));
  return Object.fromEntries(findWork(upload, lab, () => lab).work);
}

test.each([
  ["two folders deeper", "ann", inside("ann/final/my lab", SMALL)],
  [
    "with other capitals",
    "ann",
    inside(
      "ann",
      renamed(SMALL, (path) => path.replace("kernel", "Kernel").replace("userland", "USERLAND")),
    ),
  ],
  ["without its record", "ann", inside("ann/lab", SOURCES)],
  ["in Latin-1", "ann", inside("ann", { ...SMALL, "kernel/main.ts": Buffer.from("// René\r\n", "latin1") })],
  [
    "in UTF-16",
    "ann",
    inside("ann", { ...SMALL, "kernel/main.ts": Buffer.from("\ufeff// René\n", "utf16le") }),
  ],
  ["as a zip", "ann.ZIP", { "ann.ZIP": zip(SMALL) }],
  [
    "zipped on a Mac",
    "a.zip",
    { "a.zip": zip({ ...inside("lab", SMALL), ...inside("__MACOSX", SMALL), "lab/kernel/._main.ts": "\0" }) },
  ],
  [
    "zipped on Windows",
    "a.zip",
    { "a.zip": zip(renamed(inside("lab", SMALL), (path) => path.replaceAll("/", "\\"))) },
  ],
  ["as a zip in a folder", "ann_file", { "ann_file/lab.zip": zip(SMALL) }],
  ["as a zip in a zip", "a.zip", { "a.zip": zip({ "lab.zip": zip(SMALL) }) }],
  [
    "beside an old copy further down",
    "ann",
    inside("ann", { ...SMALL, ...inside("old", { ...SMALL, "kernel/main.ts": "" }) }),
  ],
])("the same work is found %s", (_, name, files) => {
  expect(found(name, files)).toEqual(SOURCES);
});

test.each([
  ["a.ts", { "a.ts": "mine" }],
  ["ann", { "ann/final-2.ts": "mine", "ann/notes.txt": "" }],
  ["ann", { "ann/try.ts": "", "ann/src/Ferry.ts": "mine" }],
  ["a.zip", { "a.zip": zip({ "hw/ferry.ts": "mine", "hw/try.ts": "" }) }],
])("a homework is found under any name (%#)", (name, files) => {
  expect(found(name, files, { name: "x", submission: "ferry.ts" })).toEqual({ "ferry.ts": "mine" });
});

/** A zip whose directory says that its one file has only ten bytes. */
function understated() {
  const bytes = Buffer.from(zip({ "kernel/main.ts": " ".repeat(2 ** 22) }));
  bytes.writeUInt32LE(10, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.each([
  [
    /holds 2 submissions.*one\/sojourn-lab.json, two/,
    () => zip({ ...inside("one", SMALL), ...inside("two", SMALL) }),
  ],
  [/a path that leads out of it: \.\.\/x.ts/, () => zip({ ...SMALL, "../x.ts": "" })],
  [/a path that leads out of it/, () => zip({ ...SMALL, "C:\\x.ts": "" })],
  [/holds kernel\/main.ts twice/, () => zip({ ...SMALL, "./kernel/main.ts": "" })],
  [/more than 8 MiB of source/, () => zip({ ...SMALL, "kernel/big.ts": new Uint8Array(9 * 2 ** 20) })],
  [/is damaged/, understated],
  [/is damaged/, () => zip(SMALL).subarray(0, 200)],
  [/has no kernel\/main.ts/, () => zip({ "sojourn-lab.json": SMALL["sojourn-lab.json"] })],
  [/not a lab folder/, () => zip({ "a.zip": zip({ "b.zip": zip(SMALL) }) })],
])("a zip is refused: %s", (message, make) => {
  expect(() => found("a.zip", { "a.zip": make() })).toThrow(message);
});

test("a zip with any byte changed is read or refused, and nothing else happens", () => {
  const whole = zip(SMALL);
  let refused = 0;
  const change = (offset, byte) => {
    try {
      readSources(zipFolder(whole.with(offset, byte), "a.zip"), [""]);
    } catch (error) {
      expect(error).toBeInstanceOf(LoadError);
      refused++;
    }
  };
  fc.assert(fc.property(fc.nat(whole.length - 1), fc.nat(255), change), { seed: 1, numRuns: 500 });
  expect(refused).toBeGreaterThan(20);
});

test("wildcards are expanded as a shell would", () => {
  const home = folderWith({
    "s/b (1)/a.ts": "",
    "s/a/a.ts": "",
    "s/.git/a.ts": "",
    "s/c.zip": "",
    "s/cxzip": "",
  });
  const expanded = (pattern) =>
    expandWildcards(join(home, pattern)).map((path) => path.slice(home.length + 1));
  expect(expanded("s/*/a.ts")).toEqual(["s/a/a.ts", "s/b (1)/a.ts"]);
  expect(expanded("?/*.zip")).toEqual(["s/c.zip"]);
  expect(expanded("s/* (1)")).toEqual(["s/b (1)"]);
  expect(expanded("s/*.tar")).toEqual(["s/*.tar"]);
});

test("an import may differ in case from its file, as on the student's own disk", () => {
  const lab = findLab(root, ownLab({ tests: [{ ...OWN_TEST, cores: [1] }] }));
  const work = [...withThreadName(starterOf(shipped, lab))].map(([path, text]) => [
    path.replace("syscalls", "SysCalls"),
    text,
  ]);
  expect(finding(lab, new Map(work), OWN_TEST.name)).toBeNull();
});

test("the gradebook tells an earned zero from work that could not be graded", () => {
  const path = ownLab({ tests: [{ ...OWN_TEST, cores: [1] }] });
  const lab = findLab(root, path);
  const solved = filesWith(lab, withThreadName(starterOf(shipped, lab)));
  const main = solved["kernel/main.ts"];
  const home = folderWith({
    "in/broken.zip": zip({ ...solved, "kernel/main.ts": `let = ;\n${main}` }),
    "in/essay.zip": "%PDF",
    "in/idle.zip": zip(filesWith(lab, [])),
    "in/rené.zip": zip(
      inside("lab", {
        ...solved,
        "kernel/main.ts": Buffer.from(`// René\n${main.replace(/[^\0-~]/g, "")}`, "latin1"),
      }),
    ),
    "grades.csv": "earlier",
  });
  const grade = (...words) => sojourn(home, ["lab", "grade", "--lab", path, "--jobs", "1", ...words]);
  expect(grade("in/*", "--test", "absent", "--csv", "grades.csv").status).toBe(2);
  expect(readFileSync(join(home, "grades.csv"), "utf8")).toBe("earlier");

  grade("in/*", "--csv", "grades.csv");
  expect(readFileSync(join(home, "grades.csv"), "utf8").split("\r\n")).toEqual([
    "\ufeffdir,lab,score,maxScore,names/any-thread,error",
    expect.stringMatching(/^in.broken.zip,names,,10,,"it does not compile: kernel\/main.ts:1:\d+: /),
    expect.stringMatching(/^in.essay.zip,names,,10,,".*cannot be unpacked/),
    "in/idle.zip,names,0,10,0,",
    "in/rené.zip,names,10,10,10,",
    "",
  ]);
  expect(readdirSync(home).sort()).toEqual(["grades.csv", "in"]);

  const { stdout } = grade("in/idle.zip", "--test", OWN_TEST.name, "--extract", "failing");
  expect(pasted(home, /Reproduce: (.*)/.exec(stdout)[1]).stderr).toMatch(/ENOSYS/);
});

test("Gradescope's results are valid before the first test has ended", async () => {
  const path = ownLab(
    { tests: [{ ...OWN_TEST, maxSteps: 2 ** 40, maxTime: 2 ** 40 }] },
    { "tests/names.ts": "export function anyThread() { for (;;); }" },
  );
  const home = folderWith(filesWith(findLab(root, path), []));
  const words = [COMMAND, "lab", "grade", "--lab", path, "--gradescope", "results.json", "--timeout", "1"];
  const child = spawn(process.execPath, words, { cwd: home, stdio: "ignore" });
  const results = () => JSON.parse(readFileSync(join(home, "results.json"), "utf8"));
  const ended = once(child, "close");
  const first = await vi.waitFor(results, { timeout: 60_000, interval: 10 });
  expect(first).toMatchObject({
    score: 0,
    output: expect.stringMatching(/^Not graded/),
    tests: [{ max_score: 10 }],
  });
  await ended;
  expect(results().output).toMatch(/no answer in the time allowed/);
});

test("with too little time, each task says so", async () => {
  const folder = folderWith();
  writeFileSync(join(folder, "worker.cjs"), "");
  const errors = [];
  await examineAll(join(folder, "worker.cjs"), [1, 2], { jobs: 1, timeout: 0 }, (_, { finding }) =>
    errors.push(finding.error),
  );
  expect(errors).toEqual(Array(2).fill("the time for grading had run out"));
});
