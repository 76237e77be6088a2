// The reader of task sets, on tables as they are saved and typed.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTasks } from "../../userland/tasks/table.ts";
import { TableError, toMs } from "../../userland/tasks/task.ts";

function read(text) {
  return readTasks(text).map(({ name, period, deadline, offset, priority, steps }) => {
    const body = steps.map((step) => (step.kind === "work" ? toMs(step.ticks) : `${step.kind} ${step.lock}`));
    return [name, ...[period, deadline, offset].map(toMs), priority, body.join(", ")];
  });
}

const PLAIN = "name,period,deadline,body\nslow,20,,1 Q(2.5)\nfast,,8,3\n";
const EXPECTED = [
  ["slow", 20, 20, 0, 1, "1, lock Q, 2.5, unlock Q"],
  ["fast", Infinity, 8, 0, 2, "3"],
];

test.each([
  ["plain", PLAIN],
  ["from Windows", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  [
    "with semicolons and decimal commas",
    "sep=;\nName;Period;Deadline;Body\nslow;20,0;;1 Q(2,5)\nfast;;8;3\n;;;",
  ],
  ["with tabs", PLAIN.replaceAll(",", "\t")],
  ["in quotes", '"name","period\n(ms)","deadline","body"\n"slow","20","","1\nQ(2,5)"\n"fast","","8","3"'],
  ["under a title", `Task set for homework 3,,,\nThe period T is in ms\n\n# name, period and body\n${PLAIN}`],
  [
    "with remarks",
    'task,T,D,body,notes,U\n# none yet\nslow,20,,1 Q(2.5),"big, ""slow""",17%\nfast,,8,3 # once',
  ],
  ["with numbered rows", ",name,period,deadline,body,\n0,slow,20,NaN,1 Q(2.5),\n1,fast,n/a,8,3,"],
  ["in other units", "name,Period (s),deadline_us,body\nslow,0.02,,1ms + Q (2500 µs)\nfast,,8000,3 ms"],
  [
    "in Markdown",
    "| name | Period (T) | D | body |\n|---|--:|--:|---|\n| slow | 20 | - | 1 Q(2.5) |\n| fast | | 8 | 3 |",
  ],
  [
    "in LaTeX",
    "Task & $T_i$ & $D_i$ & body \\\\ \\hline\nslow & 20 & -- & 1 Q(2.5) \\\\\n\\hline\nfast & & 8 & 3 \\\\",
  ],
  ["with spaces", "name period deadline body\nslow 20 - 1 Q(2.5)\nfast - 8 3"],
  [
    "lined up, with gaps",
    "name  period  deadline  body\nslow      20            1 Q(2.5)\nfast          8         3",
  ],
  ["with its header as a comment", `# ${PLAIN}`],
])("a table %s", (_, text) => {
  expect(read(text)).toEqual(EXPECTED);
});

test("priorities are deadline-monotonic, and the earlier row wins a tie", () => {
  expect(
    read("C,T,D\n1,10,\n1,50,5\n1,10,\n1,,").map(([name, , , , priority]) => `${name} ${priority}`),
  ).toEqual(["T1 3", "T2 4", "T3 2", "T4 1"]);
});

test("a section's length includes those inside it", () => {
  expect(readTasks("body\n1 Q(2 V(3) 1) V(1)")[0]).toMatchObject({
    cost: 80_000,
    sections: [
      { lock: "V", length: 30_000, outer: ["Q"] },
      { lock: "Q", length: 60_000, outer: [] },
      { lock: "V", length: 10_000, outer: [] },
    ],
  });
});

function faultOf(text) {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return `${error.line}: ${error.message}`;
  }
}

test.each([
  ["", "null: there is no header"],
  ["a,10,2", "null: there is no header"],
  ["PK\x03\x04", "null: this is a workbook"],
  ["name,T,C\n\n", "1: there are no tasks"],
  ["name,T\na,1", "1: the header needs a column for the work"],
  ["\nname,dealine,C\na,1,1", '2: "dealine" is no heading. Did you mean deadline?'],
  ["name,T,C,jitter\na,9,1,1", '1: "jitter" is no heading'],
  ["name,T,period,C\na,1,1,1", "1: two columns give the period"],
  ["name,T,C\na,10,2,5", '2: "5" stands under no heading. If a number has a decimal comma'],
  ['name,T,C\na,"1,000",2', '2: the period is "1,000": 1,000 can be read in two ways. Write 1000 or 1,0000'],
  ["name;T;C\na;1.000;2", "can be read in two ways"],
  ["name,T,body\na,5000,1 000", "without spaces"],
  ["name,T,C\na,5000,1 500", '2: the wcet is "1 500"'],
  ["name,T,C\na,0,2", '2: the period is "0": it must be more than 0'],
  ["name,T,C\na,-5,2", "cannot be negative"],
  ["name,T,C\na,ten,2", "write a number"],
  ["name,T,C\n#1,10²,2", "write a number"],
  ["name,T,C\na,1e99,2", "at most"],
  ["name,T,C\na,5,1e-9", "no time can be shorter"],
  ["name,T,C\na,5,", '2: "a" has no work'],
  ["name,T,C\na,5,1\nTotal,5,1", '3: the name is "Total": delete a row of totals'],
  ["name,T,C\na,5,1\n\na,6,1", '4: line 2 already has a task named "a"'],
  ['name,T,C\n"a,5,1', "2: a quotation mark is opened here"],
  ["name T C\na 5", "2: these cells do not match the 3 headings"],
  ["name,priority,C\na,1,1\nb,,1", '3: "b" has no priority'],
  ["name,priority,C\na,64,1", "a whole number from 0 to 63"],
  ["name,C,body\na,3,1 Q(1)", "the body adds up to 2 ms"],
  ["name,body\na,Q(1", "the section on Q needs its )"],
  ["name,body\na,1)", "a ) closes no section"],
  ["name,body\na,1 Q()", "has no work in it"],
  ["name,body\na,Q(Q(1))", "it locks Q while it holds Q"],
  ["name,body\na,EQQE", '"E" has no place here'],
  [`body\n${"A(1) B(1) C(1) D(1) E(1)\n".repeat(51)}`, "52: there can be at most 250 critical sections"],
  [`C\n${"1\n".repeat(64)}`, "65: there can be at most 63 tasks"],
])("%j is refused", (text, message) => {
  expect(faultOf(text)).toContain(message);
});

test("a damaged table is read or refused, and never crashes the reader", () => {
  const edit = fc.tuple(fc.nat(70), fc.nat(3), fc.constantFrom("", ...',;\t|&"()#\n-.e0', "  ", "ms"));
  const spaced = "name  period  deadline  body\nslow      20            1 Q(2.5)\nfast  -  8  3";
  const property = fc.property(
    fc.constantFrom(PLAIN, spaced),
    fc.array(edit, { maxLength: 4 }),
    (table, edits) => {
      const result = faultOf(
        edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), table),
      );
      expect(JSON.stringify(result, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toMatch(
        /NaN|undefined/,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
