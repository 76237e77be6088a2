// `sojourn site`: what it writes, and what it keeps out.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { unpackShipped } from "../../tools/browser/shipped.ts";
import { OWN_TEST, ownLab, sojourn } from "../labs/command.ts";
import { folderWith, root } from "../support/machine.ts";

/** By part, unpacked. */
function partsIn(folder) {
  const scripts = readdirSync(folder).filter((name) => name.endsWith(".js"));
  const calls = scripts.map((name) =>
    /^sojournPart\("(\w+)", "(.*)"\);\n$/.exec(readFileSync(join(folder, name), "utf8")),
  );
  return Object.fromEntries(calls.map(([, name, data]) => [name, gunzipSync(Buffer.from(data, "base64"))]));
}

const SECRET = "/* TOP SECRET */";

function privateLab() {
  const hidden = { name: "secret", title: "TOP SECRET", points: 5, program: "hidden/secret.ts" };
  const files = ["hidden/secret.ts", "solutions/plain/kernel/a.ts", "wrong/b.ts", "notes.md", "answer.ts"];
  return ownLab(
    { tests: [OWN_TEST, hidden] },
    Object.fromEntries(files.map((path) => [path, `export function secret() { ${SECRET} }`])),
  );
}

test("a site has an instructor's labs and examples, nothing private, and no trace of the host", () => {
  const home = folderWith({
    "lecture/first.ts": 'import "./lib/used.ts"; console.log("table.csv");',
    "lecture/lib/used.ts": "export {};",
    "lecture/lib/unused.ts": SECRET,
    "lecture/exam.txt": SECRET,
    "lecture/table.csv": "name,period,wcet\na,10,1\n",
    "out/CNAME": "kept",
  });
  const env = { ...process.env, SOJOURN_LABS: folderWith({ "unreleased/lab.json": SECRET }) };
  expect(sojourn(home, ["site", "out"], { env })).toMatchObject({ status: 0, stderr: "" });
  expect(sojourn(home, ["site", "out", "--lab", privateLab(), "--example", "lecture"]).status).toBe(0);

  const names = readdirSync(join(home, "out"));
  expect(names.map((name) => name.replace(/-\w{10}\.js$/, "")).sort()).toEqual([
    "CNAME",
    "index.html",
    ...["compiled", "engine", "files", "licences.txt", "parser", "types"].map((name) => `sojourn-${name}`),
  ]);
  const parts = partsIn(join(home, "out"));
  const paths = [...unpackShipped(parts.files).texts.keys()];
  expect(paths.filter((path) => path.startsWith("examples/")).sort()).toEqual([
    "examples/0/first.ts",
    "examples/0/lib/used.ts",
    "examples/0/table.csv",
    "examples/1/table.csv",
  ]);
  expect(paths.filter((path) => path.endsWith("tests/names.ts"))).toHaveLength(1);
  const everything = Buffer.concat([
    ...Object.values(parts),
    readFileSync(join(home, "out/index.html")),
  ]).toString("latin1");
  for (const word of ["TOP SECRET", root, home]) expect(everything.includes(word), word).toBe(false);
});

test("what cannot be published is refused, and nothing is written", () => {
  const home = folderWith({
    "theirs/index.html": "a course's own page",
    file: "",
    "bad.ts": "let let;",
    "in/up.ts": 'import "../bad.ts";',
  });
  const lab = privateLab();
  for (const [words, message] of [
    [["theirs"], /index.html is already there, and is not Sojourn's/],
    [["file"], /file is a file/],
    [["file/below"], /file.below/],
    [["out", "--lab", "nowhere"], /no such lab or folder/],
    [["out", "--example", "nowhere.ts"], /no such file or folder/],
    [["out", "--example", "bad.ts"], /^bad.ts:1:/],
    [["out", "--example", "in"], /cannot import "..\/bad.ts"/],
    [["out", "--example", lab], /answer.ts is part of the lab/],
    [["out", "--example", join(lab, "hidden/secret.ts")], /is part of the lab/],
  ])
    expect(sojourn(home, ["site", ...words]), words.join(" ")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  expect(readdirSync(home)).not.toContain("out");
  expect(readFileSync(join(home, "theirs/index.html"), "utf8")).toBe("a course's own page");
});
