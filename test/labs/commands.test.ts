// The built command, as a student and an instructor use it. Each start costs time, so a test checks several things.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { asGradebook } from "../../tools/grade/report/formats.ts";
import { starterOf } from "../../tools/grade/start.ts";
import { readSources } from "../../tools/grade/tree.ts";
import { writeNewFolder } from "../../tools/platform/folders.ts";
import { findLab, installedLabs } from "../../tools/platform/labs.ts";
import { findTypeChecker } from "../../tools/platform/type-checker.ts";
import { folderWith, root } from "../support/machine.ts";
import { labWithHiddenTest, pasted, sojourn, TUTORIAL_SESSION, withThreadName } from "./command.ts";
import { filesWith, KERNEL_LABS, labFolder, shipped, solutionsOf } from "./solving.ts";

const NAMES = [
  "syscall",
  "alarm",
  "setpark",
  "smp",
  "condvar",
  "donation",
  "driver",
  "overload",
  "stride",
  "mlfq",
  "futex",
];
const HOMEWORK = ["ferry", "rwlock", "water", "queue"];

test("list and the manual agree on the labs, and on which answers are public", () => {
  const rows = [...sojourn(root, ["lab", "list"]).stdout.matchAll(/^(\w+) +(\*?) +[a-z]/gm)].slice(0, 15);
  expect(rows.map(([, name]) => name)).toEqual([...NAMES, ...HOMEWORK]);
  const manual = readFileSync(join(root, "docs/teaching.md"), "utf8");
  for (const [, name, star] of rows)
    expect(manual).toMatch(new RegExp(`\`${name}\`.*\\| ${star ? "public" : "private"}`));
});

test("each handout has its parts, and names only files that the starter has", () => {
  for (const lab of KERNEL_LABS) {
    const files = filesWith(lab, []);
    const handout = files["handout.md"];
    const headings = handout.match(/(?<=^## ).*/gm);
    expect(headings).toEqual(["Background", "Task", "Files to touch", "Hints", "Rubric", "Questions"]);
    expect(handout).toContain(`| \`${lab.tests[0].name}\` | ${lab.tests[0].points} |`);
    expect(handout.match(/(?<=`)(kernel|userland)\/[\w/-]+\.ts/g).filter((path) => !(path in files))).toEqual(
      [],
    );
  }
});

test("start makes a folder that boots its own kernel, and never overwrites one", () => {
  const home = folderWith();
  expect(sojourn(home, ["lab", "start", "condvar", "mine"]).status).toBe(0);
  writeFileSync(
    join(home, "mine/kernel/try.ts"),
    'import { Semaphore } from "sojourn"; new Semaphore(0).post();',
  );
  expect(sojourn(join(home, "mine/kernel"), ["run", "try.ts"]).stderr).toMatch(/TODO: Semaphore.post/);

  expect(sojourn(home, ["lab", "start", "alarm", "mine"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^mine already exists/),
  });
  expect(JSON.parse(readFileSync(join(home, "mine/sojourn-lab.json"), "utf8")).lab).toBe("condvar");
  expect(sojourn(home, ["lab", "start", "alram", "other"]).stderr).toMatch(/Did you mean alarm\?/);
  expect(sojourn(home, ["lab", "grade", "mine", "--csv", "no/x.csv"])).toMatchObject({
    status: 2,
    stderr: "--csv: no/x.csv cannot be written: there is no such file or folder\n",
  });
  expect(readdirSync(home)).toEqual(["mine"]);
});

test("the manual's steps add a system call", () => {
  const { lab, starter } = solutionsOf("syscall");
  const input = TUTORIAL_SESSION.match(/(?<=^\$ ).*\n/gm).join("");
  const { stdout, stderr } = sojourn(labFolder(lab, withThreadName(starter)), ["boot"], { input });
  expect(stdout + stderr).toBe(TUTORIAL_SESSION.replace(/^\$ .*\n/gm, ""));
});

test("a class is graded by an instructor's own lab, and twice gives the same report", () => {
  const path = labWithHiddenTest();
  const lab = findLab(root, path);
  const home = folderWith({ "empty/notes.txt": "" });
  expect(sojourn(home, ["lab", "start", path, "=idle one"]).stdout).toMatch(/sojourn lab grade\n$/);
  const solved = filesWith(lab, withThreadName(starterOf(shipped, lab)));
  writeNewFolder(join(home, "good"), Object.entries(solved));
  writeNewFolder(join(home, "other"), Object.entries(filesWith(findLab(root, "alarm"), [])));

  const words = [
    "lab",
    "grade",
    "good",
    "=idle one",
    "empty",
    "other",
    "--lab",
    path,
    "--seed",
    "7",
    "--json",
  ];
  const first = sojourn(home, [...words, "--csv", "grades.csv", "--jobs", "2"]);
  expect(sojourn(home, [...words, "--jobs", "1"]).stdout).toBe(first.stdout);
  expect(first).toMatchObject({ status: 1, stderr: "" });
  const { submissions } = JSON.parse(first.stdout);
  expect(submissions).toMatchObject([
    { dir: "good", lab: "names", score: 15, maxScore: 15, tests: [{ passed: true }, { hidden: true }] },
    { score: 5, tests: [{ name: "any-thread", score: 0, maxScore: 10, passed: false }, { score: 5 }] },
    { score: 0, maxScore: 15, tests: [], error: expect.stringMatching(/not a lab folder/) },
    { score: 0, error: expect.stringMatching(/of the lab "alarm", not of "names"/) },
  ]);
  expect(readFileSync(join(home, "grades.csv"), "utf8").split("\r\n").slice(0, 3)).toEqual([
    "\ufeffdir,lab,score,maxScore,names/any-thread,names/secret,error",
    "good,names,15,15,10,5,",
    `"'=idle one",names,5,15,0,5,`,
  ]);

  const { command, message, machine } = submissions[1].tests[0];
  expect(pasted(home, command).stdout).toMatch(new RegExp(`${message}[^]*${machine}\n`));
  expect(sojourn(home, ["lab", "grade", "good"]).stdout).toMatch(
    /not installed. Give the lab's own folder with --lab/,
  );
  const shelf = folderWith();
  renameSync(path, join(shelf, "names"));
  const env = { ...process.env, SOJOURN_LABS: shelf };
  expect(sojourn(join(home, "good/kernel"), ["lab", "grade", "--jobs", "1"], { env }).status).toBe(0);
});

test.each([
  ["donation", "time-out", "run", /waits for middle's mutex/],
  ["setpark", "lock-every-schedule", "check", /^A lost wake-up/],
])("an extracted test of %s fails in the same way by itself", (name, catcher, verb, picture) => {
  const { lab, variants } = solutionsOf(name);
  const folder = labFolder(lab, variants.find((variant) => variant.test === catcher).work());
  const failing = join(folderWith(), "failing");
  const { stdout } = sojourn(folder, [
    "lab",
    "grade",
    folder,
    "--test",
    catcher,
    "--extract",
    failing,
    "--json",
  ]);
  const [{ command, message, details }] = JSON.parse(stdout).submissions[0].tests;
  expect(details).toMatch(picture);
  expect(details).not.toMatch(/different output/);
  expect(command).toMatch(new RegExp(`^sojourn ${verb} `));
  const again = pasted(dirname(failing), command);
  expect(again.status).toBe(1);
  expect(again.stdout + again.stderr).toContain(verb === "run" ? message : details.split("\n")[0]);
});

test("no cell of a gradebook can become a formula", () => {
  const dirs = ["=1+1", "+1", "-1", "@x", "\t=1", " =1", "a;=1", 'a",=1', "ann-lee"];
  const rows = asGradebook(dirs.map((dir) => ({ dir, lab: "x", score: 0, maxScore: 1, tests: [] }))).split(
    "\r\n",
  );
  expect(rows.slice(1, -1).map((row) => row.replace(",x,0,1,", ""))).toEqual([
    ...["'=1+1", "'+1", "'-1", "'@x", `"'\t'=1"`, `"' =1"`, `"a;'=1"`, '"a"",=1"', "ann-lee"],
  ]);
});

test("an editor resolves every import of every starter, and a new call has its types", async () => {
  const checker = await findTypeChecker(root);
  const typeErrors = (folder) => spawnSync(checker, ["-p", folder, "--singleThreaded"], { encoding: "utf8" });
  for (const lab of installedLabs(root))
    expect(typeErrors(labFolder(lab, [])), lab.name).toMatchObject({ status: 0, stdout: "" });

  const { lab, reference } = solutionsOf("syscall");
  const misuse = [
    ["try.ts", 'import { callCount } from "sojourn";\nexport const text: string = callCount("write");'],
    [
      "userland/lib/try.ts",
      'import { syscall } from "./syscall.ts";\nsyscall("callCount", "write", "parents");',
    ],
  ];
  const folder = labFolder(lab, [...reference, ...misuse]);
  expect(readFileSync(join(folder, "tsconfig.json"), "utf8")).not.toMatch(/"(\/|\.\.)/);
  expect(
    typeErrors(folder)
      .stdout.trimEnd()
      .split(/\n(?! )/),
  ).toEqual([
    expect.stringMatching(/\/try.ts\(2,.*'number' is not assignable to type 'string'/),
    expect.stringMatching(/lib\/try.ts\(2,.*'"parents"' is not assignable/s),
  ]);
});

test("the package has the labs, and no solution", () => {
  const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(files).toContain("labs");
  expect(files.filter((path) => /^(test|\.$|\*)/.test(path))).toEqual([]);
  const kernel = [...readSources(shipped, ["kernel"]).values()];
  expect(kernel.join()).not.toMatch(/callCount|setTickets|stride|mlfq|futex|transmitter/);
});
