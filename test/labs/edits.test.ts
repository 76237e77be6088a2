// Edits by name, and the errors in an instructor's lab.
import { expect, test } from "vitest";
import { findLab } from "../../tools/platform/labs.ts";
import { root } from "../support/machine.ts";
import { OWN_TEST, ownLab } from "./command.ts";
import { edited } from "./solving.ts";

const SOURCE = `// What the file is for.
import { helper, type Kind, other } from "./b.ts";

/** Gives the answer away. */
export function first(kind: Kind): void {
  // So does this.
  helper();
  if (kind) {
    other();
  }
}

export class Box {
  size = 1; // Stays.
  /** Goes. */
  secret = 2;

  open(): number {
    return this.size;
  }
}

const table = {
  one: 1,
};
`;

function after(...edits) {
  const text = edits.map((edit) => `=== kernel/a.ts: ${edit}`).join("\n");
  return edited(new Map([["kernel/a.ts", SOURCE]]), text).get("kernel/a.ts");
}

test("a removal takes the comments above, and the imports that fall out of use", () => {
  expect(after("remove first", "remove Box.secret", "remove table")).toBe(`// What the file is for.

export class Box {
  size = 1; // Stays.

  open(): number {
    return this.size;
  }
}
`);
});

test("each operation changes what it names, and nothing else", () => {
  const cases = [
    ["body Box.open\n    return 0;", "    return this.size;", "    return 0;"],
    ["replace Box.secret\n  known = 3;", "  /** Goes. */\n  secret = 2;", "  known = 3;"],
    ["after table.one\n  two: 2,", "  one: 1,", "  one: 1,\n  two: 2,"],
    ["header\n// New.", "// What the file is for.", "// New."],
    ["append\nlet last;", "  one: 1,\n};\n", "  one: 1,\n};\n\nlet last;\n"],
    ['import\nimport { extra, helper } from "./b.ts";', "{ helper,", "{ extra, helper,"],
    ['import\nimport type { T } from "./c.ts";', '"./b.ts";', '"./b.ts";\nimport type { T } from "./c.ts";'],
  ];
  for (const [edit, before, then] of cases) expect(after(edit), edit).toBe(SOURCE.replace(before, then));
  expect(after("strip first other")).toBe(SOURCE.replace("    other();\n", "").replace(", other }", " }"));
  expect(after("strip first helper")).not.toMatch(/helper|So does/);
  expect(after("delete")).toBeUndefined();
});

test.each([
  [
    "remove Box.close",
    /edits:1: this edit does not fit kernel\/a.ts: there is no Box.close.*size, secret, open/,
  ],
  ["body table\n1", /table is neither a function nor a method/],
  ["strip first missing", /no statement of first mentions missing/],
  ["body first\nif (", /edits:1: .* does not parse/],
  ["rename first", /there is no operation "rename"/],
  ["replace first", /replace needs code below it/],
  ["remove", /remove takes one name/],
  ["delete\n=== kernel/a.ts: remove first", /edits:2: .*there is no such file/],
  ["delete\n=== kernel/../../x.ts: write\n1", /not a path below kernel\/ or userland\//],
])("an edit that does not fit says why: %j", (edit, message) => {
  expect(() => after(edit)).toThrow(message);
});

test.each([
  [{ version: 3 }, /lab.json: version: it is for a newer release/],
  [{ kernel: undefined }, /lab.json: kernel: it is missing/],
  [{ tests: [] }, /tests: a lab needs a test/],
  [{ tests: [OWN_TEST, OWN_TEST] }, /tests.1: an earlier test has the same name/],
  [{ tests: [{ ...OWN_TEST, core: [1] }] }, /tests.0.core: there is no such field/],
  [{ tests: [{ ...OWN_TEST, points: undefined }] }, /tests.0.points: it is missing/],
  [{ tests: [{ ...OWN_TEST, cores: [65] }] }, /tests.0.cores.0: expected a whole number from 1 to 64/],
  [{ tests: [{ ...OWN_TEST, program: "tests/lost.ts" }] }, /needs tests\/lost.ts, which is not there/],
  [{ tests: [{ ...OWN_TEST, program: "../x.ts" }] }, /expected a file in tests\/ or hidden\//],
])("a wrong manifest names the field (%#)", (changes, message) => {
  expect(() => findLab(root, ownLab(changes))).toThrow(message);
});
