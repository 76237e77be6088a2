// Check, Debug and the labs, in Chromium. Node's own answers are the reference.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findLab } from "../../tools/platform/labs.ts";
import { zipProject } from "../../tools/project/archive.ts";
import { startLab } from "../../tools/project/lab-start.ts";
import { sojourn } from "../labs/command.ts";
import { shipped, solutionsOf } from "../labs/solving.ts";
import { describeInBrowser, eventually } from "../support/browser.ts";
import { checkSource, folderWith, root } from "../support/machine.ts";
import { DEADLOCK, NO_DEADLOCK, visit } from "./site.ts";

function gradeInNode({ name, bytes }, ...flags) {
  const { stdout } = sojourn(folderWith({ [name]: bytes }), [
    "lab",
    "grade",
    name,
    "--json",
    "--jobs",
    "1",
    ...flags,
  ]);
  return JSON.parse(stdout).submissions[0];
}

async function expectSameGrade(user, { score, maxScore, tests }) {
  await user.sees("#lab .status", `Score: ${score} of ${maxScore}.`);
  const rows = await user.page.locator(".results li").allTextContents();
  expect(rows).toHaveLength(tests.length);
  for (const [index, test] of tests.entries()) {
    expect(rows[index]).toContain(`${test.score}/${test.maxScore} ${test.name}`);
    expect(rows[index]).toContain(test.message + (test.details ?? ""));
  }
}

describeInBrowser("a site's tools", (open) => {
  test("Check gives Node's verdict, and a step shows its line, the values and who waits", async () => {
    const user = await visit(open);
    const { page } = user;
    await user.write(NO_DEADLOCK);
    await user.press("Check");
    await user.sees("#check .status", `ok. No schedule fails: ${checkSource(NO_DEADLOCK).states} states`);

    const source = DEADLOCK.replace('"bob"', '"<img src=x>"').replace(
      "first.lock();",
      "first.lock(); meals += 0; const held = first === left;",
    );
    await user.write(source);
    await user.sees("#check .status", /^ok.*You have changed files since.$/);
    await page.getByLabel("--no-races").check();
    await user.press("Check");
    const { message, text } = checkSource(source, { races: false });
    await user.sees("#check .status", message.replaceAll("main.ts", "mine.ts"));
    const steps = await page.locator(".steps .choosable").count();
    expect(steps).toBe(text.match(/^ ?\d+ {2}/gm).length);
    await user.sees("#check .inspector", new RegExp(`after step ${steps}`, "i"));
    await user.sees("#check .threads", /ann\s+waits for mutex "right", held by <img src=x>/);
    await user.sees("#check .threads", /<img src=x>\s+waits for mutex "left", held by ann/);
    expect(await user.text(".current-line")).toBe("second.lock();");
    expect(await user.text("#check .variables")).toMatch(/held\s+false\s+first\s+Mutex.*"right".*meals\s+0/s);
    expect(await page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);

    await page.locator(".steps .choosable").first().click();
    await user.sees("#check .inspector", /after step 1\b/i);
    expect(await user.text(".current-line")).toContain("spawn(");
    expect(await user.text("#check .threads")).not.toContain("waits");

    // After an edit the lines of the counterexample are those of the text that was checked.
    await user.write(`// a new first line\n${source}`);
    await page.locator(".steps .choosable").last().click();
    await user.sees("#open-files [aria-current]", "mine.ts (as it ran)");
    expect(await user.text(".current-line")).toBe("second.lock();");

    const saved = await user.download(() => user.press("Save"));
    const replay = sojourn(folderWith({ [saved.name]: saved.bytes }), ["debug", saved.name]);
    expect(replay.stdout).toContain("The run repeats exactly as it was saved.");
  });

  test("a search that runs away shows progress, and ends at Stop or at its memory", async () => {
    const user = await visit(open);
    const endless = (size) => `import { Atomic, spawn } from "sojourn";
const cells = new Uint8Array(${size}), turn = new Atomic(0);
for (const id of [1, 2, 3]) spawn(() => { for (let i = 0; i < 9000; i++) cells[0] = turn.fetchAndAdd(id * i); });`;
    await user.page.getByRole("tab", { name: "Check" }).click();
    await user.page.getByLabel("--no-races").check();
    await user.write(endless(1));
    await user.press("Check");
    await user.sees("#check .status", /Searching mine.ts: [1-9][\d,]* states/);
    await user.press("Stop");
    await user.sees("#check", /incomplete.*interrupted/s);
    await user.write(endless(2 ** 22));
    await user.press("Check");
    await user.sees("#check", /incomplete.*memory limit of 512 MiB/s);
  });

  test("Debug stops at breakpoints, shows threads, calls and variables, and steps both ways", async () => {
    const user = await visit(open);
    const { page } = user;
    const at = (line) => user.sees("#debug .status", `is at mine.ts:${line},`);
    const toggleBreakpoint = (line) =>
      page.locator(".cm-lineNumbers").getByText(String(line), { exact: true }).click();
    await user.write(`import { print, spawn } from "sojourn";
let total = 0;
function add(amount: number): void {
  total += amount;
  print("total", total);
}
spawn(() => { for (const amount of [5, 7]) add(amount); }, { name: "adder" }).join();
for (;;) total++;`);
    await user.press("Debug");
    await at(2);
    await toggleBreakpoint(4);
    await user.press("Continue ▸");
    await at(4);
    await user.press("Continue ▸");
    await user.sees("#debug .variables", /amount\s+7\s+total\s+5/);
    expect(await user.text("#debug .threads")).toMatch(/main\s+waits for adder to end.*adder\s+running/s);
    expect(await user.text("#debug .calls")).toMatch(/add at mine.ts:4\s+a function at mine.ts:7/);
    expect(await user.text("#debug .output")).toContain("total 5");
    await user.press("Next ▸");
    await user.sees("#debug .variables", /total\s+12/);
    expect(await user.text(".current-line")).toBe('print("total", total);');
    await page.getByLabel("Expression").fill("total * amount");
    await page.keyboard.press("Enter");
    await user.sees("#debug output", "= 84");

    await user.press("◂ Next");
    await user.sees("#debug .variables", /amount\s+7\s+total\s+5/);
    await user.press("◂ Continue");
    await user.sees("#debug .variables", /amount\s+5\s+total\s+0/);
    expect(await page.locator("#debug .output").count()).toBe(0);
    await user.press("main", "#debug .threads");
    await at(7);

    await toggleBreakpoint(4);
    await user.openFile("kernel/lifecycle.ts");
    await page.locator(".cm-content").focus();
    await page.keyboard.press("ControlOrMeta+f");
    await page.keyboard.type("releaseMutexesOf(");
    for (const key of ["Enter", "Escape", "ControlOrMeta+b"]) await page.keyboard.press(key);
    await user.press("Continue ▸");
    await user.sees("#debug .status", /adder is at lifecycle.ts:\d+/);
    expect(await user.text(".current-line")).toContain("releaseMutexesOf(");
    await user.press("Continue ▸");
    await user.sees("#debug .status", "Running");
    await user.press("Stop");
    await user.sees("#debug .status", "Interrupted.");
    await at(8);
  });

  test("a homework is graded as in Node, downloads as a file, and loads again", async () => {
    const user = await visit(open);
    await user.choose("Labs…", "queue", "Start");
    await user.sees("#lab .handout", /Homework.*Rubric/s);
    const solution = readFileSync(join(root, "test/labs/homework/queue.ts"), "utf8");
    await user.press("Grade");
    const starter = await user.download(() => user.press("Download to hand in"));
    await expectSameGrade(user, gradeInNode(starter, "--lab", "queue"));

    await user.load("queue (3).ts", solution);
    await user.sees("#messages", "Loaded queue.ts. The one that was here is now queue-2.ts.");
    await user.sees("#lab .status", "You have changed files since.");
    await user.press("Grade");
    await user.sees("#lab .status", "Score: 100 of 100.");
  });

  test("a kernel lab is graded as in Node, downloads as a zip, and a failed test can be debugged", async () => {
    const user = await visit(open);
    const { variants } = solutionsOf("syscall");
    const files = new Map([
      ...startLab(shipped, findLab(root, "syscall")),
      ...variants.find(({ kind }) => kind === "wrong").work(),
    ]);
    await user.load("mine (1).zip", zipProject(files, "wrapped"));
    await user.sees("#messages", "as the project mine.");
    await user.press("Grade");
    const zip = await user.download(() => user.press("Download to hand in"));
    const report = gradeInNode(zip);
    expect(report.score).toBeGreaterThan(0);
    expect(report.score).toBeLessThan(report.maxScore);
    await expectSameGrade(user, report);

    await user.page.getByRole("button", { name: "Debug this test" }).first().click();
    await user.sees("#debug .status", /main is at/);
    await user.press("Continue ▸");
    await user.sees("#debug .status.failure", /tests\//);

    await user.load(zip.name, zip.bytes);
    await user.sees("#messages", "as the project mine-2.");
    await user.press("Grade");
    await user.sees("#lab .status", "Grading");
    await user.press("Stop");
    await user.sees("#lab .status", "Stopped, so there is no score.");
    await eventually(() =>
      user.page.getByLabel("Project", { exact: true }).locator("option").allTextContents(),
    ).toEqual(["playground", "mine", "mine-2"]);
  });
});
