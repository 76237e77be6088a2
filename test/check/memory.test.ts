// A search may share its process with other work, as it does in a test runner.
import { expect, test } from "vitest";
import { checkSource } from "../support/machine.ts";

const COUNTING = `import { Atomic, spawn } from "sojourn";
const count = new Atomic(0);
for (const _ of [0, 1, 2]) spawn(() => { for (let turn = 0; turn < 8; turn++) count.fetchAndAdd(1); });`;

/** Twice the search's limit. The pages are never touched, so the host lends no real memory. */
function ballast() {
  return [0, 1, 2].map(() => new ArrayBuffer(2 ** 30));
}

test("garbage that was there before does not end a search, but memory in use does", () => {
  const held = ballast();
  expect(checkSource(COUNTING)).toMatchObject({
    verdict: "incomplete",
    message: expect.stringContaining("memory limit"),
  });
  held.length = 0;
  expect(checkSource(COUNTING).verdict).toBe("ok");
});
