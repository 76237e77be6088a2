import { expect, test } from "vitest";
import { InterruptController, NO_LINE } from "../../tools/machine/devices/interrupt-controller.ts";

const [LOW, PEER, HIGH] = [5, 6, 15];

const WIRING = { willChange: () => {} };

function twoCores() {
  return [0, 1].map((index) => ({ index, pending: 0, inService: 0 }));
}

function unmasked() {
  const controller = new InterruptController(WIRING, 2);
  for (const [line, priority] of [
    [LOW, 1],
    [PEER, 1],
    [HIGH, 9],
  ]) {
    controller.configure(line, priority, 0);
    controller.mask(line, false);
  }
  return controller;
}

test("every line starts masked, and stays pending while it is", () => {
  const controller = new InterruptController(WIRING, 1);
  const cores = twoCores();
  controller.raise(HIGH, cores[0]);
  expect(controller.deliverable(cores[0])).toBe(NO_LINE);
  controller.mask(HIGH, false);
  expect(controller.deliverable(cores[0])).toBe(HIGH);
});

test("the most urgent unmasked line comes first", () => {
  const controller = unmasked();
  const cores = twoCores();
  controller.raise(LOW, cores[0]);
  controller.raise(HIGH, cores[0]);
  expect(controller.deliverable(cores[0])).toBe(HIGH);
  controller.mask(HIGH, true);
  expect(controller.deliverable(cores[0])).toBe(LOW);
});

test("a line in service holds back its equals, but not its betters or other cores", () => {
  const controller = unmasked();
  const cores = twoCores();
  controller.acknowledge(LOW, cores[0]);
  for (const core of cores) controller.raise(PEER, core);
  expect(cores.map((core) => controller.deliverable(core))).toEqual([NO_LINE, PEER]);
  controller.raise(HIGH, cores[0]);
  expect(controller.deliverable(cores[0])).toBe(HIGH);
  controller.acknowledge(HIGH, cores[0]);
  controller.finish(HIGH, cores[0]);
  expect(controller.deliverable(cores[0])).toBe(NO_LINE);
  controller.finish(LOW, cores[0]);
  expect(controller.deliverable(cores[0])).toBe(PEER);
});

test("a line that is raised twice is delivered once", () => {
  const controller = unmasked();
  const cores = twoCores();
  controller.raise(LOW, cores[1]);
  controller.raise(LOW, cores[1]);
  controller.acknowledge(LOW, cores[1]);
  controller.finish(LOW, cores[1]);
  expect(controller.deliverable(cores[1])).toBe(NO_LINE);
  expect(controller.counts[LOW]).toEqual([0, 1]);
});
