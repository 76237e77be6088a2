// The wait-for graph, and the choice of what to show first.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { focusOn } from "../../tools/view/focus.ts";
import { LIGHT } from "../../tools/view/palette.ts";
import { runOf } from "../../tools/view/run.ts";
import { markupOf } from "../../tools/view/shape.ts";
import { drawWaits } from "../../tools/view/wait-picture.ts";
import { waitGraphOf } from "../../tools/view/waits.ts";
import { nonsense, OPPOSITE_ORDER, recorded } from "./recordings.ts";

function graphAtFocus(source) {
  const run = runOf(recorded(source));
  const model = new ThreadModel();
  for (const event of run.events.slice(0, focusOn(run, run).cursor.count)) model.add(event);
  return waitGraphOf(model);
}

test("a cycle goes through threads and mutexes", () => {
  const { cycles } = graphAtFocus(OPPOSITE_ORDER);
  expect(cycles.map((cycle) => cycle.map(({ name }) => name))).toEqual([["ann", "right", "bob", "left"]]);
});

test("a cycle can go through a join", () => {
  const { cycles } = graphAtFocus(
    `const lock = new Mutex({ name: "lock" }); lock.lock(); spawn(() => lock.lock(), { name: "child" }).join();`,
  );
  expect(cycles[0].map(({ name }) => name)).toEqual(["main.ts", "child", "lock"]);
});

test("a cycle that is too long for a ring is cut short, and the rest is counted", () => {
  const graph = graphAtFocus(`
    const forks = Array.from({ length: 30 }, () => new Mutex());
    forks.forEach((fork, i) => spawn(() => { fork.lock(); sleep(50); forks[(i + 1) % 30].lock(); }));`);
  expect(graph.cycles[0]).toHaveLength(60);
  expect(drawWaits(graph, LIGHT).omitted).toBe(53);
});

test("every moment of nonsense can be drawn", () => {
  const draws = (recording) => {
    const run = runOf(recording);
    const model = new ThreadModel();
    const pictures = run.events.flatMap((event) => {
      model.add(event);
      return drawWaits(waitGraphOf(model), LIGHT).shapes.map(markupOf);
    });
    expect(pictures.join("")).not.toMatch(/NaN|Infinity|<img/);
    expect(focusOn(run, run).highlights).not.toEqual([]);
  };
  fc.assert(fc.property(nonsense, draws), { seed: 4, numRuns: 100 });
});
