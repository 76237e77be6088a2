// The promise that a working folder keeps grading in later releases. Nothing in frozen/ may ever be changed or
// removed. When a release adds to an interface, its record may gain the new entries.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { INTERFACE_VERSIONS } from "../../tools/platform/lab-folder.ts";
import { folderWith, root } from "../support/machine.ts";
import { sojourn } from "./command.ts";
import { describeInterfaces } from "./interfaces.ts";

function frozen(name) {
  return readFileSync(join(root, "test/labs/frozen", name));
}

test("version 1 of each interface has only grown", () => {
  expect(INTERFACE_VERSIONS).toEqual({ hardware: 1, systemCalls: 1, trace: 1 });
  const present = describeInterfaces();
  const facts = Object.entries(JSON.parse(frozen("interfaces-1.json"))).flatMap(([part, items]) =>
    Object.entries(items).flatMap(([name, list]) => ["", ...list].map((fact) => ({ part, name, fact }))),
  );
  expect(facts.length).toBeGreaterThan(400);
  const holds = ({ part, name, fact }) =>
    fact === "" ? name in present[part] : present[part][name]?.includes(fact);
  expect(facts.filter((fact) => !holds(fact))).toEqual([]);
});

test("a folder that was solved under version 1 boots, and gets full marks", () => {
  const folder = folderWith(unzipSync(frozen("syscall-1.zip")));
  expect(sojourn(folder, ["boot"], { input: "calls write echo hello | cat\n" }).stdout).toBe(
    "hello\nwrite: 1\n",
  );
  const { status, stdout } = sojourn(folder, ["lab", "grade", "--jobs", "1"]);
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(/^\.: 100\/100 in syscall$/m);
});

test("a folder from a newer release is not graded by guesswork", () => {
  const files = unzipSync(frozen("syscall-1.zip"));
  const record = Buffer.from(files["sojourn-lab.json"]).toString().replace('"trace": 1', '"trace": 2');
  const { status, stdout } = sojourn(folderWith({ "sojourn-lab.json": record }), ["lab", "grade"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringMatching(/a newer release/) });
});
