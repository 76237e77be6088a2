// Stepping through generated programs gives the lines and the variables that Node's own debugger gives.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { sequentialProgram } from "./sequential-programs.ts";
import { debugSource, drain } from "./sitting.ts";

const SEEDS = Number(process.env.DEBUG_SEEDS ?? 2);
const MOST_STOPS = 80;

function stopText(line, variables) {
  return `${line}: ${variables.sort().join(" ")}`;
}

async function stopsOnNode({ source, readyAt }) {
  const workerData = { source, readyAt, mostStops: MOST_STOPS };
  const worker = new Worker(new URL("node-stops.mjs", import.meta.url), { workerData, execArgv: [] });
  const [stops] = await once(worker, "message");
  return stops.map(([line, variables]) => stopText(line, variables));
}

function stopHere(session) {
  const variables = session.locals().filter(({ value }) => !/^[<{]/.test(value));
  const texts = variables.map(({ name, value }) => `${name}=${value.replaceAll(", ", ",")}`);
  return stopText(session.location().frame.line, texts);
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))("program %i", async (seed) => {
  const program = sequentialProgram(seed);
  const expected = await stopsOnNode(program);
  expect(expected.length).toBeGreaterThan(4);
  const listing = program.source
    .split("\n")
    .map((text, index) => `${index + 1} ${text}`)
    .join("\n");

  const { session } = debugSource(program.source);
  const forwards = [stopHere(session)];
  let isOver = false;
  while (!isOver && forwards.length < MOST_STOPS) {
    isOver = drain(session.resume("step", false)).reason.kind !== "done";
    if (!isOver) forwards.push(stopHere(session));
  }
  expect(forwards, listing).toEqual(expected);

  const before = expected
    .slice(0, isOver ? undefined : -1)
    .slice(-20)
    .reverse();
  if (isOver) session.thread = 1;
  const backwards = before.map(() => {
    drain(session.resume("step", true));
    return stopHere(session);
  });
  expect(backwards, listing).toEqual(before);
});
