import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";

/** The steps that `statement` adds to a function. */
function stepsOf(statement) {
  const run = (body) =>
    runBare({
      "main.ts": `import { changing, constant } from "./other";
        let counter = 0; counter = 1; const fixed = 2, object = { x: 1 }, nothing = () => {}, look = () => counter; enum State { Ready }
        ((local) => { ${body} })(1);`,
      "other.ts": "export let changing = 0; changing++; export const constant = 1;",
    }).steps;
  return run(statement) - run("");
}

test.each([
  ["counter++;", 2],
  ["counter += local;", 2],
  ["counter = 1;", 1],
  ["object.x++;", 2],
  ["changing;", 1],
  ["State.Ready;", 1],
  ["nothing();", 1],
  ["fixed + constant + Math.PI;", 0],
  ["let x = local * 2; x += x ** 2; x++; if (x > 3 && local) x = -x;", 0],
  ["for (let i = 0; i < 10; i++);", 10],
  ["do continue; while (local++ < 5);", 4],
  ["const [a, b] = [1, 2];", 2],
  ["const { x } = object;", 1],
])("%s takes %i", (statement, steps) => {
  expect(stepsOf(statement)).toBe(steps);
});

test.each(["while (true) {}", "for (;;) try { continue; } finally {}", "a: do { continue a; } while (1);"])(
  "%s can be stopped",
  (source) => {
    expect(() => runBare(source, { burst: 100, maxSteps: 1000 })).toThrow("still running");
  },
);
