// Links and zips, and what a machine sees of a project.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { below, readSources } from "../../tools/grade/tree.ts";
import { LoadError } from "../../tools/loader/errors.ts";
import { hostFolder } from "../../tools/platform/folders.ts";
import { unzipProject, zipProject } from "../../tools/project/archive.ts";
import { DEFAULT_FLAGS } from "../../tools/project/flags.ts";
import { filesForLink, fragmentFor, parseLink } from "../../tools/project/link.ts";
import { jobFor } from "../../tools/project/sources.ts";
import { piecesOfText } from "../../tools/system/input.ts";
import { limitsFor, runForReport } from "../../tools/system/run.ts";
import { root, runShell, system } from "../support/machine.ts";

const shipped = readSources(hostFolder(root), ["base", "kernel", "userland"]);
const linkOf = (contents) =>
  `#link=1.${gzipSync(typeof contents === "string" ? contents : JSON.stringify(contents)).toString("base64url")}`;

test("a link of version 1 opens, with defaults for the flags that it lacks", async () => {
  expect(
    await parseLink(
      "#view=compact&link=1.H4sIAAAAAAAAA6tWSsvMSS1WsoqOVkrUKylW0lFKzs8rzs9J1cvJT9eIUTq8UuHJjmnPp_bEKGlax-QpxcbqKBUU5acXJeYqWcG0pOUkphcrWVUrJecXgQwz0lFKLAKJKFUoVCrV1gIAUMkKlGYAAAA",
    ),
  ).toEqual({
    files: new Map([["a.ts", 'console.log("é 世界");\n']]),
    program: "a.ts",
    flags: { ...DEFAULT_FLAGS, cores: 2, args: "x y" },
    isCompact: true,
  });
  expect(await parseLink("#heading")).toBeUndefined();
});

test("a link gives back what it was made of, and no damage passes unnoticed", async () => {
  const link = {
    files: new Map([["d/é.ts", "let 世界 = '😀';".repeat(20)]]),
    program: "d/é.ts",
    flags: { ...DEFAULT_FLAGS, seed: 5 },
    isCompact: false,
  };
  const fragment = await fragmentFor(link);
  expect(await parseLink(fragment)).toEqual(link);
  const damage = fc.tuple(
    fc.integer({ min: "#link=".length, max: fragment.length - 2 }),
    fc.constantFrom("", "A", "%", " ", "."),
    fc.boolean(),
  );
  const property = fc.asyncProperty(damage, async ([at, put, isCut]) => {
    const opened = await parseLink(fragment.slice(0, at) + put + (isCut ? "" : fragment.slice(at + 1))).catch(
      (error) => error,
    );
    if (!(opened instanceof LoadError)) expect(opened).toEqual(link);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a link that is hostile or too large gets a message", async () => {
  const good = { files: [["a.ts", ""]], program: "a.ts", flags: {} };
  for (const [fragment, message] of [
    [linkOf({ ...good, files: [["../a.ts", ""]] }), /damaged: files.0.0/],
    [linkOf({ ...good, files: [["\x1b[2J.ts", ""]] }), /damaged: files.0.0/],
    [linkOf({ ...good, flags: { cores: 1e6 } }), /damaged: flags.cores/],
    [linkOf({ ...good, flags: { args: "\rrm x" } }), /damaged: flags.args/],
    [linkOf("null"), /damaged/],
    [linkOf(""), /damaged/],
    [linkOf(" ".repeat(50 * 2 ** 20)), /too large to open/],
    ["#link=7.x", /newer release/],
  ])
    await expect(parseLink(fragment)).rejects.toThrow(message);
  const files = new Map([["a.ts", "x".repeat(3 * 2 ** 20)]]);
  await expect(fragmentFor({ files, program: "a.ts", flags: DEFAULT_FLAGS })).rejects.toThrow("too large");
});

test("a link carries what its program needs, and a whole kernel, but no other work", () => {
  const own = {
    "a.ts": 'import "./lib/b"; read("in.txt");',
    "lib/b.ts": "",
    "in.txt": "",
    "set.csv": "",
    "homework.ts": "",
    "notes.md": "",
  };
  const kernel = below(shipped, "kernel");
  const subject = { files: new Map([...Object.entries(own), ...kernel]), program: "a.ts" };
  const carried = (flags) => [
    ...filesForLink(shipped, { ...subject, flags: { ...DEFAULT_FLAGS, ...flags } }).keys(),
  ];
  expect(carried({ ownKernel: false, args: "set.csv" })).toEqual(["a.ts", "lib/b.ts", "in.txt", "set.csv"]);
  expect(carried({})).toEqual(["a.ts", "lib/b.ts", "in.txt", ...kernel.keys()]);
});

test("a zip comes back as it went, and also as other archivers write it", () => {
  const files = new Map([
    ["a.ts", "é\n"],
    ["kernel/main.ts", ""],
  ]);
  expect(unzipProject(zipProject(files, "my lab"), "x.zip")).toEqual(files);
  const zipOf = (entries) =>
    zipSync(
      Object.fromEntries(
        Object.entries(entries).map(([path, text]) => [
          path,
          typeof text === "string" ? strToU8(text) : text,
        ]),
      ),
    );
  const fromWindows = {
    "up\\lab\\a.ts": Buffer.from("\ufeffé\r\n", "utf16le"),
    "up\\lab\\kernel\\main.ts": "",
    "__MACOSX/a.ts": "",
    "up\\lab\\.git\\b.ts": "",
  };
  expect(unzipProject(zipOf(fromWindows), "x.zip")).toEqual(files);
  expect([...unzipProject(zipOf({ "kernel/main.ts": "" }), "x.zip").keys()]).toEqual(["kernel/main.ts"]);
  for (const [bytes, message] of [
    [strToU8("no zip"), /cannot be unpacked/],
    [zipOf({ "../a.ts": "" }), /leads out/],
    [zipOf({ "a.pdf": "" }), /has no .ts/],
    [zipOf({ "a.ts": " ".repeat(2 ** 21) }), /too large/],
    [zipOf({ "a/sojourn-lab.json": "", "b/sojourn-lab.json": "" }), /Zip that folder alone/],
  ])
    expect(() => unzipProject(bytes, "x.zip")).toThrow(message);
});

test("a machine cannot tell a project in memory from the same folder on a disk", () => {
  const files = {
    "a.ts": 'import { word } from "./lib/b.ts"; console.log(word); throw new Error("é");',
    "lib/b.ts": 'export const word = "世界";',
    "userland/bin/mine.ts": 'console.log("an overlay");',
  };
  const lines = `ls -l; ls lib /src /src/kernel/sync /bin; ./a.ts; mine; cat lib/b.ts lib nothing a.ts/x; wc /bin/echo /src/kernel/main.ts`;
  const job = jobFor(shipped, { files: new Map(Object.entries(files)), program: "", flags: DEFAULT_FLAGS });
  const inMemory = runForReport(system.bootFor(job), limitsFor(60_000), piecesOfText(`${lines}\n`));
  expect(inMemory).toEqual(runShell(lines, { files, overlay: "userland" }));
  expect(inMemory.stdout).toMatch(/世界\nan overlay/);
});
