// An overlay that was written against the first release's userland.
import { expect, test } from "vitest";
import { folderWith, jobFor, runShell, system } from "../support/machine.ts";
import { release } from "./release.ts";

/** The parts of one demo, which are no library. */
const PRIVATE = /^demos\/banker\//;

/** Why an overlay's utility cannot import `names` from the file at `path`, if it cannot. */
function importErrors(imports) {
  const files = imports.map(([path, names], index) => [
    `bin/use-${index}.ts`,
    `import { ${names.join(", ")} } from "../${path}";\nconsole.log(${names.join(", ")});`,
  ]);
  const directory = folderWith(Object.fromEntries(files));
  return imports.flatMap((_, index) => {
    try {
      system.load(jobFor({ program: `use-${index}`, directory, overlay: "." }));
      return [];
    } catch (error) {
      return [error.message];
    }
  });
}

test("every export of every file can still be imported", () => {
  const imports = Object.entries(release.exports).filter(([path]) => !PRIVATE.test(path));
  expect(imports.length).toBeGreaterThan(120);
  expect(importErrors(imports)).toEqual([]);
  const absent = [
    ["common/width.ts", ["absent"]],
    ["lib/index.ts", ["absent"]],
    ["common/absent.ts", ["main"]],
  ];
  expect(importErrors(absent)).toHaveLength(absent.length);
});

test("a file that has moved can be stood in for under its old path", () => {
  const directory = folderWith({
    "common/spelling.ts": 'export function nearest() { return "the overlay"; }',
  });
  expect(runShell("ecoh", { directory }).stderr).not.toContain("the overlay");
  expect(runShell("ecoh", { directory, overlay: "." }).stderr).toContain("the overlay");
});
