// What an installed package holds.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { root } from "../root.mjs";

const PRIVATE_ANSWERS = [
  ...["syscall", "driver", "stride", "mlfq", "futex"].map((name) => `solutions/${name}.edits`),
  ...["ferry", "rwlock", "water", "queue"].map((name) => `homework/${name}.ts`),
];
/** Shorter lines turn up by chance. */
const TELLING_LENGTH = 40;

function textsBelow(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return new Map(paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")]));
}

export function checkContents(installed) {
  const texts = textsBelow(installed);
  const unwanted =
    /^(test|scripts|tools\/(compiler|bench))\/|^tools\/cli\/.*\.ts$|\.test\.ts$|solution|^dist\/(bench|precompile|\.)/;
  assert.deepEqual(
    [...texts.keys()].filter((path) => unwanted.test(path)),
    [],
  );
  assert.match(texts.get("dist/licences.txt"), /==== commander .*Permission is hereby granted/s);

  const everything = [...texts.values()].join("\n");
  assert.ok(!everything.includes(root), "the package names the folder that it was built in");
  for (const name of PRIVATE_ANSWERS) {
    const solution = readFileSync(join(root, `test/labs/${name}`), "utf8");
    const lines = solution.split("\n").map((line) => line.trim());
    const telling = lines.filter((line) => line.length >= TELLING_LENGTH && !/^(import|===)/.test(line));
    // A solution may share a few lines with its handout, or with the kernel.
    const shipped = telling.filter((line) => everything.includes(line));
    assert.ok(shipped.length < telling.length / 2, `the package gives ${name} away:\n${shipped.join("\n")}`);
  }
}
