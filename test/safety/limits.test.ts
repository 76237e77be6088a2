// Programs without end, on a host with a small heap. Each gets a clear error, and the shell lives on.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appending, editedKernel, program } from "../kernel/programs.ts";
import { folderWith, root, runShell } from "../support/machine.ts";
import { boot, PROMPT } from "../support/terminal.ts";

function withSmallHeap(words, files, input) {
  const command = ["--max-old-space-size=160", join(root, "dist/sojourn.cjs"), ...words];
  return spawnSync(process.execPath, command, {
    cwd: folderWith(files),
    input,
    encoding: "utf8",
    timeout: 100_000,
  });
}

const GREEDY = {
  recursion: ["function down() { down(); } down();", /call stack/],
  "one array": ["const all = []; for (;;) all.push(1.5);", /Out of memory/],
  "one string": ["for (let text = 'x'; ; ) text += text;", /string length/],
  "small objects": ["for (let list = null; ; ) list = { list };", /Out of memory/],
  "strings that grow when read": [
    "const all = [], base = '€'.repeat(2e6); for (;;) { all.push(base + all.length); all.at(-1).charCodeAt(5); }",
    /Out of memory/,
  ],
  "deep stacks": [
    "const down = (n) => (n ? down(n - 1) : park(), n); for (;;) spawn(() => down(19000)), sleep(3);",
    /Out of memory/,
  ],
  "a regular expression": ["/(a+)+b/.test('a'.repeat(50));", /backtracks too much/],
};

test("each way to use up memory or time ends its own process", () => {
  const files = Object.fromEntries(
    Object.values(GREEDY).map(([body], index) => [`${index}.ts`, program(body)]),
  );
  const lines = Object.keys(files).map((name) => `./${name} 2>&1; echo "status $?"\n`);
  const { status, stdout } = withSmallHeap(["--cores", "1"], files, lines.join(""));
  expect(status).toBe(0);
  expect(stdout.split("status 1\n")).toEqual([
    ...Object.values(GREEDY).map(([, error]) => expect.stringMatching(error)),
    "",
  ]);
});

test("so do many processes that are each within the limit", () => {
  const files = { "hog.ts": program("const all = new Array(2e6).fill(0); sleep(100); print(all.length);") };
  const { status, stdout, stderr } = withSmallHeap(
    [],
    files,
    `${"./hog.ts & ".repeat(14)} wait; echo alive\n`,
  );
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/^(2000000\n)+alive\n$/),
    expect.stringMatching(/Out of memory/),
  ]);
});

test("a kernel that eats memory panics, whatever the host's heap", () => {
  const eating = (what) =>
    editedKernel({ "log.ts": appending(`const all = []; for (;;) all.push(${what});`) });
  for (const what of ["new Array(1e5).fill(0)", "new Uint8Array(2 ** 24)"]) {
    const { status, stderr } = withSmallHeap(["run", "true", "--kernel", eating(what)], {}, "");
    expect([status, stderr]).toEqual([5, expect.stringMatching(/^kernel panic .*Out of memory/)]);
  }
});

test("a process bomb runs into its limit", () => {
  const files = { "bomb.ts": program(`waitProcess(spawnProcess("/host/bomb.ts"));`) };
  const { stdout, stderr } = runShell("./bomb.ts; echo alive", { files, cores: 1 });
  expect([stdout, stderr]).toEqual(["alive\n", expect.stringMatching(/there can be only 256 processes/)]);
});

test("endless output ends when nobody reads it, or the disk is full", () => {
  const files = { "flood.ts": "for (;;) console.log('x'.repeat(4000));" };
  const { stdout, stderr } = runShell("yes | head -n 1; ./flood.ts > /tmp/all; rm /tmp/all; echo alive", {
    files,
  });
  expect([stdout, stderr]).toEqual(["y\nalive\n", expect.stringMatching(/ENOSPC/)]);
});

test("a huge paste leaves the shell usable", async () => {
  const session = await boot();
  session.type(`echo ${"paste".repeat(8000)} | wc -c\r`);
  await session.seeLast("40001", PROMPT);
});
