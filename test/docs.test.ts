// What the README and the docs show is what the product prints.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkOn } from "../tools/host/functions.ts";
import { folderWith, installation, root, runProgram } from "./support/machine.ts";

function blocksOf(page) {
  return [...readFileSync(join(root, page), "utf8").matchAll(/^```\w*\n(.*?)^```$/gms)].map(
    ([, text]) => text,
  );
}

function checked(name, source, options) {
  return checkOn(installation, name, { ...options, directory: folderWith({ [name]: source }) }).text;
}

const PROMPT = "sojourn:/host$ ";

/** What the shell prints for `command`, in a folder that holds `files`. Only the real command line has `check`. */
function typed(command, files) {
  return spawnSync(process.execPath, [join(root, "dist/sojourn.cjs")], {
    cwd: folderWith(files),
    input: `${command}\n`,
    encoding: "utf8",
  }).stdout;
}

/** `session` is a prompt with a command, and then all that the command prints. */
function expectSession(session, files) {
  const command = session.slice(PROMPT.length, session.indexOf("\n"));
  expect(session).toBe(`${PROMPT}${command}\n${typed(command, files)}`);
}

/** A copy of the kernel, with the one `before` in `file` replaced. */
function kernelWith(file, before, after) {
  const kernel = folderWith();
  cpSync(join(root, "kernel"), kernel, { recursive: true });
  const parts = readFileSync(join(kernel, file), "utf8").split(before);
  expect(parts).toHaveLength(2);
  writeFileSync(join(kernel, file), parts.join(after));
  return kernel;
}

test("the README", () => {
  const [, timeline, bank, session] = blocksOf("README.md");
  expect(runProgram("pathfinder").stdout).toContain(timeline);
  expect(runProgram("bank.ts", { files: { "bank.ts": bank } }).stdout).toBe("balance: 20\n");
  expectSession(session, { "bank.ts": bank });
});

test("the tutorial's race", () => {
  const [, , racy, run, counterexample, mended, verdict] = blocksOf("docs/tutorial.md");
  expectSession(run, { "seats.ts": racy });
  expect(checked("seats.ts", racy)).toMatch(/^A data race/);
  expectSession(counterexample, { "seats.ts": racy });
  expect(checked("seats.ts", mended).slice(0, verdict.length)).toBe(verdict);
  expect(checked("seats.ts", mended.replace("lock.unlock();", ""))).toContain("EOWNERDEAD");
});

test("the tutorial's kernel change saves the lander", () => {
  const blocks = blocksOf("docs/tutorial.md");
  const [change, , saved] = blocks.slice(-3);
  const [before, after] = change.split("\n").map((line) => line.slice(1));
  const results = (options) => runProgram("pathfinder", options).stdout.match(/^worst blocking.*\n/gm);
  expect(results()).toEqual([blocks[1], saved]);
  expect(results({ kernel: kernelWith("sync/mutex.ts", before, after) })).toEqual([saved, saved]);
});

test("the kernel tour's system call", () => {
  const [line] = blocksOf("docs/kernel.md");
  const kernel = kernelWith("syscalls.ts", "const table = {", `const table = {${line}`);
  const source = `import { gettid, Mutex, print } from "sojourn";
    import { trap } from "sojourn:cpu";
    new Mutex().lock();
    print(trap("heldCount", gettid()));`;
  expect(runProgram("main.ts", { kernel, files: { "main.ts": source } }).stdout).toBe("1\n");
});

test("the kernel tour names files that exist", () => {
  const page = readFileSync(join(root, "docs/kernel.md"), "utf8");
  const paths = [...page.matchAll(/`(\w[\w/.-]*(?:\.ts|\/))`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(20);
  const exists = (path) => existsSync(join(root, path)) || existsSync(join(root, "kernel", path));
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

test("the page on Pathfinder", () => {
  expect(blocksOf("docs/pathfinder.md")[0]).toBe(`$ pathfinder\n${runProgram("pathfinder").stdout}`);
});

test("the page on trace", () => {
  const [source, drawing] = blocksOf("docs/trace.md");
  expect(
    runProgram("trace", { argv: ["./mine.ts"], cores: 1, clock: "ideal", files: { "mine.ts": source } })
      .stdout,
  ).toBe(`\n${drawing}`);
});

test("the page on checking", () => {
  const [source, broken, mended] = blocksOf("docs/checking.md");
  expect(broken).toBe(`$ sojourn check queue.ts\n${checked("queue.ts", source)}`);
  expect(mended).toBe(`$ sojourn check queue.ts\n${checked("queue.ts", source.replace("if (", "while ("))}`);
});

test("every link leads to a file", () => {
  const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/\]\(([\w/.]+?[\w.-]*)(?:#[\w-]+)?\)/g)].map(
      ([, path]) => join(root, dirname(page), path),
    ),
  );
  expect(targets.length).toBeGreaterThan(pages.length);
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

test("the page on debugging", () => {
  const [session] = blocksOf("docs/debugging.md");
  const cwd = folderWith({
    "bank.ts": blocksOf("README.md").find((block) => block.includes("function deposit")),
  });
  const input = [...session.matchAll(/^\(sojourn\) (.*\n)/gm)].map(([, command]) => command).join("");
  const [, debugged] = [...session.matchAll(/^\$ sojourn (.*)/gm)].map(([, words]) =>
    spawnSync(process.execPath, [join(root, "dist/sojourn.cjs"), ...words.split(" ")], {
      cwd,
      input,
      encoding: "utf8",
    }),
  );
  expect(session.split("\n").slice(2).join("\n")).toBe(debugged.stdout);
});

test("the page on interrupts", () => {
  expect(runProgram("irq", { argv: ["nesting"], cores: 1, clock: "ideal" }).stdout).toContain(
    blocksOf("docs/interrupts.md")[0],
  );
});
