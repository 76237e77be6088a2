import { expect, test } from "vitest";
import { InterruptController, NO_LINE } from "../../tools/machine/devices/interrupt-controller.ts";

const [LOW, PEER, HIGH] = [5, 6, 15];

function unmasked() {
  const controller = new InterruptController(2);
  controller.masked = 0;
  Object.assign(controller.priorities, { [LOW]: 1, [PEER]: 1, [HIGH]: 9 });
  return controller;
}

test("every line starts masked, and stays pending while it is", () => {
  const controller = new InterruptController(1);
  controller.raise(HIGH, 0);
  expect(controller.deliverable(0)).toBe(NO_LINE);
  controller.masked = 0;
  expect(controller.deliverable(0)).toBe(HIGH);
});

test("the most urgent unmasked line comes first", () => {
  const controller = unmasked();
  controller.raise(LOW, 0);
  controller.raise(HIGH, 0);
  expect(controller.deliverable(0)).toBe(HIGH);
  controller.masked = 1 << HIGH;
  expect(controller.deliverable(0)).toBe(LOW);
});

test("a line in service holds back its equals, but not its betters or other cores", () => {
  const controller = unmasked();
  controller.acknowledge(LOW, 0);
  for (const core of [0, 1]) controller.raise(PEER, core);
  expect([0, 1].map((core) => controller.deliverable(core))).toEqual([NO_LINE, PEER]);
  controller.raise(HIGH, 0);
  expect(controller.deliverable(0)).toBe(HIGH);
  controller.acknowledge(HIGH, 0);
  controller.finish(HIGH, 0);
  expect(controller.deliverable(0)).toBe(NO_LINE);
  controller.finish(LOW, 0);
  expect(controller.deliverable(0)).toBe(PEER);
});

test("a line that is raised twice is delivered once", () => {
  const controller = unmasked();
  controller.raise(LOW, 1);
  controller.raise(LOW, 1);
  controller.acknowledge(LOW, 1);
  controller.finish(LOW, 1);
  expect(controller.deliverable(1)).toBe(NO_LINE);
  expect(controller.counts[LOW]).toEqual([0, 1]);
});
