// What the README and the docs show is what the product prints.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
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

test("the README", () => {
  const [, timeline, bank, session] = blocksOf("README.md");
  expect(runProgram("pathfinder").stdout).toContain(timeline);
  expect(runProgram("bank.ts", { files: { "bank.ts": bank } }).stdout).toBe("balance: 20\n");
  expect(session).toBe(`$ sojourn check bank.ts --no-races\n${checked("bank.ts", bank, { races: false })}`);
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
