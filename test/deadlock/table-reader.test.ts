// Reading a table as students type or export it.
import { describe, expect, test } from "vitest";
import { TableError } from "../../userland/demos/banker/error.ts";
import { readProblem, readQuestion } from "../../userland/demos/banker/problem.ts";
import { dice, randomState, TEXTBOOK, writtenDown } from "./tables.ts";

const SMALL = {
  allocation: [
    [0, 1],
    [2, 0],
  ],
  demand: [
    [4, 2],
    [1, 2],
  ],
  available: [3, 2],
};

function complaintAbout(text) {
  try {
    return `accepted as ${JSON.stringify(readProblem(text))}`;
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return `${error.line}: ${error.message}`;
  }
}

test.each([
  ["vectors in cells", 'Process,Allocation,Max,Available\nP0,"0,1","4,3","3,2"\nP1,"2,0","3,2",'],
  ["a line end in a cell", ',"Allocation\nA B","Max\nA B","Available\nA B"\nP0,0 1,4 3,3 2\nP1,2 0,3 2,'],
  [
    "Markdown",
    "| | **Allocation** (A B) | Max (A B) |\n|-|:-:|--|\n|P₀|0 1|4 3|\n|P₁|2 0|3 2|\n\nAvailable = (3, 2).",
  ],
  ["interleaved columns", "AllocA,MaxA,AllocB,MaxB\n0,4,1,3\n2,3,0,2\nTotal: B=3, A=5"],
  ["a heading over every column", "Allocation;Allocation;Max;Max\nA;B;B;A\n0;1;3;4\n2;0;2;3\nfree 3 A, 2 B"],
  ["Max Need as two headings", "Allocation Max Need Available\n0 1 4 3 4 2 3 2\n2 0 3 2 1 2"],
  ["Max Need as one", "Allocation Max Need Available\n0 1 4 3 3 2\n2 0 3 2"],
  ["numbered rows", "Allocation Max Available\n0 0 1 4 3 3 2\n1 2 0 3 2"],
  ["numbered rows in blocks", "Process Allocation\n1 0 1\n2 2 0\nMax\n1: 4 3\n2: 3 2\nAvailable\n3 2"],
  ["Available on every row", "Allocation Max Available\n0 1 4 3 3.0 2.0\n2 0 3 2 3.0 2.0"],
  [
    "labels last, and remarks",
    "Max,,Allocation,,Process,Notes\n4,3,0,1,P0,max 2 of them\n3,2,2,0,P1,\nAvailable 3 2",
  ],
  [
    "rows in another order",
    "Allocation\nP0 0 1\nP1 2 0\nNeed (Max - Allocation)\nP1 1 2\nP0 4 2\nAvailable: 3 2",
  ],
  [
    "nested brackets",
    "allocation = [[0, 1], [2, 0]]\nmax = [[4, 3],\n [3, 2]]\navailable = [3, 2] # 5 in all",
  ],
  [
    "a line for each process",
    "P0: has 0 1, max 4 3\nP1: has 2 0, max 3 2\nAvailable: 3 2\nIs this state safe?",
  ],
  [
    "Resources for the totals",
    "Resources:\nR1 R2\n5 3\nClaim matrix:\n R1 R2\nP1 4 3\nP2 3 2\nAllocation matrix:\n R1 R2\nP1 0 1\nP2 2 0",
  ],
  ["Resources beside its numbers", "Resources: 5 3\nAllocation Max\n0 1 4 3\n2 0 3 2"],
  ["Resources as a title", "Resources\nAllocation Max Available\n0 1 4 3 3 2\n2 0 3 2"],
  ["Claimed and Used", "Name Claimed Used\nX 4 3 0 1\nY 3 2 2 0\nUnused: 3 2"],
  ["In use and In existence", "In use,Maximal\n0 1,4 3\n2 0,3 2\nResources in existence: 5 3"],
  ["Stallings's names", "Claim matrix C\n4 3\n3 2\nAllocation matrix A\n0 1\n2 0\nResource vector R\n5 3"],
])("it reads %s", (_, text) => {
  expect(readProblem(text)).toMatchObject({ ...SMALL, notes: [] });
});

test.each([
  "0 1 4 3 3 2\n2 0 3 2",
  "Exercise 2\nA B A B A B\nP0,0,1,4,3,3,2\nP1,2,0,3,2",
  "0 1 4 3\n2 0 3 2\n3 2",
  "Snapshot of the allocation state\n0 1 4 3 3 2\n2 0 3 2",
  "Processes: 2\nResources: 2\n0 1 4 3 3 2\n2 0 3 2",
  "Available: 3 2\nP0 0 1 4 3\nP1 2 0 3 2",
  "0 1\n2 0\n\n4 3\n3 2\n\n3 2",
  "3 2\n\n0 1\n2 0\n\n4 3\n3 2",
  "P0 0 1\nP1 2 0\nP0 4 3\nP1 3 2\n3 2",
])("without headings it says what it assumes: %j", (text) => {
  expect(readProblem(text)).toMatchObject({
    ...SMALL,
    notes: [expect.stringMatching(/taken as Allocation/)],
  });
});

test.each([
  ["Allocation Max Available\nP0 01 43 32\nP1 20 32", "01 is taken as 0 1."],
  ["Homework 3\nAllocation Max Available\nAB AB AB\nP0 01 43 32\nP1 20 32", "01 is taken as 0 1."],
])("digits with no spaces are read one by one where they cannot be one count: %j", (text, note) => {
  expect(readProblem(text)).toMatchObject({ ...SMALL, notes: [note] });
});

test("where they can be one count they are, and the answer says so", () => {
  const table = "Allocated Maximum Available\nA 10211 11213 10111\nB 20110 22210";
  expect(readProblem(table)).toMatchObject({
    allocation: [[10211], [20110]],
    notes: ["10211 is taken as one count. If it means 1 0 2 1 1, put spaces between the digits."],
  });
  expect(readProblem(table.replace("\n", "\nABCDE ABCDE ABCDE\n")).available).toEqual([1, 0, 1, 1, 1]);
});

test("a remark that holds numbers is left out, but not silently", () => {
  expect(readProblem(`${TEXTBOOK}Due in week 7`).notes).toEqual([
    "Line 8 is taken as a remark, and left out.",
  ]);
});

test.each([
  [TEXTBOOK.replace("9 0 2", "9 0"), /^5: this row has 5 numbers, but needs 6: 3 for Allocation, 3 for Max/],
  [TEXTBOOK.replace("9 0 2", "9 0 2 5 3 2"), /^5: this row has 9 numbers/],
  [TEXTBOOK.replace("9 0 2", "9 x 2"), /^5: "x" stands where a number should/],
  [TEXTBOOK.replace("9 0 2", "9 -1 2"), /^5: "-1" is not a whole number/],
  [TEXTBOOK.replace("9 0 2", "9.000 0 2"), /^5: "9.000" is not a whole number/],
  [TEXTBOOK.replace("0 1 0", "010"), /^3: "010" starts with 0/],
  ["Allocation Max Available\nP0 01 43 32\nP1 20 12", /^3: P1 holds 2 of A, above its Max of 1/],
  [TEXTBOOK.replace("9 0 2", "2 0 2"), /^5: P2 holds 3 of A, above its Max of 2/],
  [TEXTBOOK.replace("P3", "P1"), /^6: P1 has a second row/],
  [TEXTBOOK.replace(/P3.*/, "P3"), /^6: the row of P3 has no numbers/],
  [TEXTBOOK.replace("Max", "Wish"), /^1: "Wish" is no heading/],
  [TEXTBOOK.replace("Available", "Total"), /^3: 7 of A are allocated, above the Total of 3/],
  [`${TEXTBOOK}Total 10 5 8`, /^8: 5 allocated and 2 available do not make the Total of 8 for C/],
  [`${TEXTBOOK}Available 1 1 1`, /^8: Available was already given on line 3/],
  [`${TEXTBOOK}Request P7: 1 0 2`, /^8: a request must name one of P0, P1/],
  [`${TEXTBOOK}Request P1: 1 0`, /^8: Request has 2 numbers, but Allocation has 3/],
  ["Allocation Max Need\n1 5 3\nAvailable 9", /^2: P0 has a Need of 3 for A, but Max - Allocation is 4/],
  ["Allocation Max\n1 13\nTotal 12", /^2: P0 claims 13 of A, above the Total of 12/],
  ["Available,Allocation,Max\n3,5,10\n2,4,", /^3: cell 3 has no number/],
  ["Allocation\n1\n2\nMax\n3\nAvailable 1", /^5: Max has 1 row, but Allocation has 2/],
  ["Allocation\nP0 1\nMax\nP1 3\nAvailable 1", /^4: P1 has no row of Allocation/],
  ["Allocation A B\n1 1\nMax A C\n3 3\nAvailable 1 1", /^4: Max must name each of A, B once/],
  ["Allocation\n1 1\nWanted\n3 3\nAvailable 1 1", /^4: these numbers stand under no heading/],
  ["Allocation\nP0 P1\nA 1 1\nB 1 1", /processes are in columns/],
  ["0 1\n2 0\n4 3\n3 2\n3 2", /^1: it is not clear what these rows are/],
  ["Allocation Max\n1 2", /neither Available nor Total/],
  ["PK\x03\x04\0", /save the table as CSV/],
  ["Allocation\0", /UTF-16 without a byte-order mark/],
  ["Max Available\n1 2", /^2: the table has no Allocation/],
  ["Allocation Available\n1 2", /^2: the table has no Max, Need or Request/],
  ["Allocation Max\nP0 1 2\n1 2\nAvailable 1", /^3: some rows of Allocation have a label and some have none/],
  ["Allocation Max\n1 9999999999999\nAvailable 1", /^2: 9999999999999 is too large/],
  [`Allocation Max\n${"1 2\n".repeat(201)}Available 1`, /^202: a table can have at most 200 processes/],
  ["\n", /no table/],
])("it refuses bad table %#", (text, complaint) => {
  expect(complaintAbout(text)).toMatch(complaint);
});

describe("a request", () => {
  const question = { process: 1, request: [1, 0, 2] };
  test.each(["P1=1,0,2", "p1:1,0,2", "P1 1 0 2", "P1(1, 0, 2)", "1=1,0,2", "P1 C=2 A=1 B=0"])(
    "as the option %s",
    (text) => {
      expect(readQuestion(text, readProblem(TEXTBOOK))).toEqual(question);
    },
  );
  test.each([
    "Request P1: 1 0 2",
    "P1 requests (1, 0, 2)",
    "request,P1,1,0,2",
    "Request1 = <1,0,2>",
    "Request\nP1 1 0 2",
    "Can a request for (1,0,2) by process 1 be granted immediately?",
  ])("as the line %j", (line) => {
    expect(readProblem(TEXTBOOK + line).questions).toEqual([question]);
    expect(readProblem(`${line}\n${TEXTBOOK}`).questions).toEqual([question]);
  });
});

test("a state reads back the same in every layout", () => {
  for (let seed = 1; seed <= 600; seed++) {
    const random = dice(seed);
    const state = randomState(random, random.pick([2, 4, 40]));
    const { text, kind } = writtenDown(state, random);
    const { allocation, need: demand, available } = state;
    const shown = `seed ${seed}:\n${text.replace(/\r\n?/g, "\n")}\n`;
    expect(complaintAbout(text), shown).toMatch(/^accepted/);
    expect(readProblem(text), shown).toMatchObject({ kind, allocation, demand, available });
    const notes = readProblem(text).notes.filter(
      (note) => available.length > 1 || !note.includes("one count"),
    );
    expect(notes, shown).toEqual([]);
  }
});

test("a damaged table gives a complaint or a well-formed state, and never a crash", () => {
  const scraps = [...'\n\n ,;|"-.:=[]#07x\0é', "Max", "Total", "Request", "P1", "Process", "A B", "\n1\n"];
  let refused = 0;
  for (let seed = 1; seed <= 1500; seed++) {
    const random = dice(seed);
    let { text } = writtenDown(randomState(random), random);
    for (let edits = 1 + random.below(4); edits > 0; edits--) {
      const place = random.below(text.length + 1);
      text = text.slice(0, place) + random.pick(scraps) + text.slice(place + random.pick([0, 1, 4, 30]));
    }
    if (!complaintAbout(text).startsWith("accepted")) refused++;
    else {
      const { allocation, demand, available, processes, resources } = readProblem(text);
      const isWhole = (row) =>
        row.length === resources.length && row.every((count) => Number.isInteger(count) && count >= 0);
      expect([...allocation, ...demand, available].every(isWhole), text).toBe(true);
      expect([allocation.length, demand.length], text).toEqual([processes.length, processes.length]);
    }
  }
  expect(refused).toBeGreaterThan(750);
  expect(refused).toBeLessThan(1500);
});

test("a number that is lost from a table of several rows and columns is always noticed", () => {
  for (let seed = 1; seed <= 600; seed++) {
    const random = dice(seed);
    const state = randomState(random);
    if (state.allocation.length < 2 || state.available.length < 2) continue;
    const { text } = writtenDown(state, random);
    const start = text.search(/[\r\n]/);
    const { index } = random.pick([...text.matchAll(/\b\d\b/g)].filter((match) => match.index > start));
    const ragged = text.slice(0, index) + text.slice(index + 1);
    expect(complaintAbout(ragged), JSON.stringify(ragged)).toMatch(/^\d+: /);
  }
});
