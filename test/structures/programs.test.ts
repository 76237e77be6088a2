// What `counter`, `list`, `queue` and `hash` show when they are run at larger sizes.
import { expect, test } from "vitest";
import { runProgram } from "../support/machine.ts";

function run(command) {
  const [program, ...argv] = command.split(" ");
  return runProgram(program, { argv });
}

test.each([
  ["counter bare --increments 2000", "an increment was lost"],
  ["list bare --keys 1000", "an insertion was lost"],
])("%s fails in an ordinary run", (command, message) => {
  expect(run(command)).toMatchObject({ outcome: "error", stderr: expect.stringContaining(message) });
});

test.each([
  ["counter locked --threads 5 --increments 40", "The counter reads 200."],
  ["counter cas --increments 2000", "The counter reads 4000."],
  [
    "counter sloppy --threads 4 --increments 13 --threshold 5",
    "reads 40.\nThe cores still hold 3 + 3 + 3 + 3",
  ],
  ["list hybrid --threads 4 --keys 20 --nodes 3", "holds 80 of 80 keys"],
  ["list lock-free --keys 1000", "holds 2000 of 2000 keys"],
  ["queue two-lock --producers 2 --consumers 3 --items 30", "All 60 items came out"],
  ["hash buckets --threads 3 --keys 120", "holds 360 of 360 keys, in 101 of its 101 buckets"],
])("%s loses nothing", (command, shown) => {
  expect(run(command)).toMatchObject({ status: 0, stdout: expect.stringContaining(shown) });
});
