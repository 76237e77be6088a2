// What a report tells a student: type errors, plain sentences, and how much a search has proved.
import { join } from "node:path";
import { expect, test } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { release } from "../released/release.ts";
import { folderWith, root } from "../support/machine.ts";
import { OWN_TEST, ownLab, sojourn } from "./command.ts";
import { filesWith, finding, shipped } from "./solving.ts";

/** What the judge says of a test with this body, on the manual's starter. */
function findingOn(body) {
  const program = `import { addressOf } from "sojourn:cpu";
import { park, spawn } from "sojourn";
import { call, expectEqual, expectThat } from "sojourn:test";
export function anyThread() { ${body} }`;
  const lab = findLab(root, ownLab({ tests: [{ ...OWN_TEST, cores: [1] }] }, { "tests/names.ts": program }));
  return finding(lab, starterOf(shipped, lab), OWN_TEST.name);
}

test.each([
  ['expectThat("a post wakes one", false, "it woke 2")', "expected that a post wakes one, but it woke 2"],
  ['expectEqual("whether park blocks", false, true)', "expected that park blocks, but that is not so"],
  ['expectEqual("whether park blocks", true, false)', "expected it to be untrue that park blocks"],
])("%s fails in a plain sentence, with only the test's own calls", (body, message) => {
  expect(findingOn(body)).toMatchObject({
    message,
    details: expect.stringMatching(/^ +at anyThread \(tests\/names.ts:4:\d+\)$/),
  });
});

test("a deadlock shows the word that a thread sleeps on", () => {
  // `park` ignores the address, which stands for a futex's here.
  const { details } = findingOn(`const word = { value: 1 };
    spawn(() => call("gettid", addressOf(word))).join();
    spawn(() => { word.value = 7; });
    call("park", addressOf(word), 1);`);
  expect(details.match(/.* waits in .*/g)).toEqual([
    expect.stringMatching(/main.* waits in park\(word, 1\), and the word now holds 7\.$/),
  ]);
});

test("a search that reached its bound does not look like one that finished", () => {
  const entry = (name, check) => ({ ...OWN_TEST, name, function: "race", cores: [1], check });
  const program = `import { Atomic, spawn } from "sojourn";
export function race() { const n = new Atomic(0); for (const _ of [1, 2, 3]) spawn(() => n.store(n.load() + 1)); }`;
  const path = ownLab(
    { tests: [entry("all", {}), entry("some", { maxStates: 3 }), entry("none")] },
    { "tests/names.ts": program },
  );
  const grade = (...words) =>
    sojourn(folder, ["lab", "grade", "--lab", path, "--jobs", "1", ...words]).stdout;
  const folder = folderWith(filesWith(findLab(root, path), []));
  expect(JSON.parse(grade("--json")).submissions[0].tests.map(({ search }) => search)).toEqual([
    "complete",
    "bounded",
    undefined,
  ]);
  expect(grade()).toMatch(/ all .*search complete.*\n.* some .*search bounded.*\n.* none [^(]*\n/);
});

test("type errors come first, are the student's own, and quote no other file", () => {
  const secret = join(folderWith({ "secret.ts": 'export const answer = "TOP SECRET";' }), "secret.ts");
  const { starter } = release.labs.futex;
  const path = "userland/lib/futex-mutex.ts";
  const folder = folderWith({
    ...starter,
    [path]: `import { atomicCompareAndSwap as swap } from "sojourn:cpu"; if (swap({ value: 0 }, 0, 1) === 0) {}\n${starter[path]}`,
    "userland/peek.ts": `import { answer } from ${JSON.stringify(secret)};\nexport const shown: "" = answer;`,
  });
  const { stdout } = sojourn(folder, ["lab", "grade", "--test", "uncontended"]);
  expect(stdout).toMatch(
    /^Type errors.*\n {2}userland\/lib\/futex-mutex.ts:1:\d+: .*'boolean' and 'number' have no overlap.\n(.*peek.ts:1.*\n)?\nFAIL/,
  );
  expect(stdout).not.toContain("TOP SECRET");
});

test("typecheck checks a lab folder by its own types, and a program by the shipped ones", () => {
  const folder = folderWith(
    filesWith(findLab(root, "syscall"), [
      ["userland/bin/a.ts", 'import { sleep } from "sojourn";\nsleep("1");'],
    ]),
  );
  expect(sojourn(folder, ["typecheck"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^userland\/bin\/a.ts:2:7: .*'string'.*\n1 type error.\n$/),
  });
  const home = folderWith({
    "good.ts":
      'import { spawn, Thread } from "sojourn";\nconst one: Thread<number> = spawn(() => 1);\nconsole.log(one);',
    "bad.ts": 'import { Mutex } from "sojourn";\nnew Mutex().acquire();',
  });
  expect(sojourn(home, ["typecheck", "good.ts"])).toMatchObject({ status: 0, stdout: "No type errors.\n" });
  expect(sojourn(home, ["typecheck", "."]).stdout).toMatch(
    /^bad.ts:2:13: Property 'acquire'.*\n1 type error/,
  );
  expect(sojourn(home, ["typecheck", "lost.ts"])).toMatchObject({
    status: 2,
    stderr: "lost.ts: there is no such folder or .ts file\n",
  });
});
