// Names that are cut must still differ, wherever they are shown.
import fc from "fast-check";
import { expect, test } from "vitest";
import { shortenerFor } from "../../base/text/names.ts";
import { widthOf } from "../../base/text/width.ts";
import { svgOf } from "../../tools/view/svg.ts";
import { LiveMachine } from "../support/live.ts";
import { checkSource } from "../support/machine.ts";
import { program } from "../trace/record.ts";
import { LOOKALIKES, recorded } from "../view/recordings.ts";

test.each([
  [12, "transfer_worker_one transfer_worker_two main", "transfer…one transfer…two main"],
  [8, "worker_1_of_pool worker_2_of_pool", "worke…1… worke…2…"],
  [10, "worker_1_of_pool worker_2_of_pool", "worker_1_… worker_2_…"],
  [10, "philosopher_9 philosopher_10 a_lone_long_name", "philosop…9 philoso…10 a_lone_lo…"],
  [10, "transferWorkerLeft transferWorkerDown", "trans…Left trans…Down"],
])("in %i columns, %s", (width, names, expected) => {
  expect(
    names
      .split(" ")
      .map(shortenerFor(names.split(" "), width))
      .join(" "),
  ).toBe(expected);
});

test("any names fit and stay distinct, and those that fit are left alone", () => {
  const parts = fc.array(fc.constantFrom("worker", "_", " ", "1", "12", "a", "語", "👩‍💻", "…", "#1"), {
    maxLength: 8,
  });
  const sets = fc.uniqueArray(
    parts.map((list) => `w${list.join("")}`),
    { maxLength: 30, size: "max" },
  );
  const property = fc.property(sets, fc.integer({ min: 4, max: 16 }), (names, width) => {
    const short = names.map(shortenerFor(names, width));
    expect(new Set(short).size).toBe(names.length);
    expect(short.filter((name) => widthOf(name) > width)).toEqual([]);
    expect(names.filter((name, index) => widthOf(name) <= width && short[index] !== name)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("in a figure", () => {
  const figure = svgOf(recorded(LOOKALIKES));
  for (const label of [/>tr[^<]*…one</, />tr[^<]*…two</, />holds [^<]*…left</, />holds [^<]*…right</])
    expect(figure).toMatch(label);
});

test("in the checker's diagram", () => {
  const names = LOOKALIKES.replace("transfer_worker_one", "pool_worker_1_of_many").replace(
    "transfer_worker_two",
    "pool_worker_2_of_many",
  );
  expect(checkSource(program(names)).text).toMatch(/ pool\S*…1… +pool\S*…2… +source/);
});

test("in a narrow terminal", () => {
  const files = { "ends.ts": program(LOOKALIKES), "stays.ts": program(`${LOOKALIKES} sleep(60_000);`) };
  const shell = new LiveMachine({ files, columns: 56, cores: 1 });
  shell.enter("./stays.ts &", 50);
  for (const command of ["ps", "top -n 1", "locks", "trace ./ends.ts"]) {
    shell.output = "";
    shell.enter(command, 2000);
    expect(shell.output, command).toMatch(/\bt\S*…one/);
    expect(shell.output, command).toMatch(/\bt\S*…two/);
    expect(shell.output, command).not.toMatch(/\btr\w*…[ )]/);
  }
});
