// Stepping through generated programs gives the lines and the variables that Node's own debugger gives.
import { Session } from "node:inspector";
import { compileFunction } from "node:vm";
import { expect, test } from "vitest";
import { sequentialProgram } from "./sequential-programs.ts";
import { debugSource, drain } from "./sitting.ts";

const SEEDS = Number(process.env.DEBUG_SEEDS ?? 2);
const MOST_STOPS = 80;

function stopText(line, variables) {
  return `${line}: ${variables.sort().join(" ")}`;
}

/** In one thread every answer of the inspector's comes before `post` returns. */
function stopsOnNode({ source, readyAt }) {
  const session = new Session();
  const post = (method, parameters) => {
    let answer = null;
    session.post(method, parameters, (error, result) => {
      answer = error ?? result;
    });
    return answer;
  };
  const textOf = ({ type, subtype, value, objectId }) => {
    if (subtype !== "array") return ["number", "string"].includes(type) ? JSON.stringify(value) : undefined;
    const functionDeclaration = "function () { return JSON.stringify(this); }";
    return post("Runtime.callFunctionOn", { objectId, functionDeclaration }).result.value;
  };
  const variablesOf = ({ scopeChain, location }, line) =>
    scopeChain
      .slice(0, scopeChain.findIndex(({ type }) => type === "local") + 1)
      .flatMap(({ object }) => post("Runtime.getProperties", { objectId: object.objectId }).result)
      .flatMap(({ name, value }) => {
        // Before its declaration a variable may show what it held in a loop's last round.
        const [readyLine, column] = readyAt.get(name) ?? [0, 0];
        const isReady = line > readyLine || (line === readyLine && location.columnNumber > column);
        const text = isReady && value && textOf(value);
        return text ? `${name}=${text}` : [];
      });

  const [lines, stops] = [source.split("\n"), []];
  /** By depth. Node also stops at each call within a statement and at each return, which are no statements. */
  const lastLines = [];
  let script = null;
  session.on("Debugger.paused", ({ params: { callFrames } }) => {
    const [frame] = callFrames;
    script ??= frame.location.scriptId;
    const depth = callFrames.filter(({ location }) => location.scriptId === script).length;
    const line = frame.location.lineNumber;
    if (depth === 0 || stops.length === MOST_STOPS) return post("Debugger.resume");
    // Where a `return` has nothing to compute, the stop at its end is its only one.
    const isBareReturn = line > lastLines[depth] && lines[line - 1].startsWith("return");
    const isStatement =
      line > 0 && (frame.returnValue === undefined ? lastLines[depth] !== line : isBareReturn);
    if (isStatement) stops.push(stopText(line, variablesOf(frame, line)));
    lastLines[depth] = line;
    lastLines.length = frame.returnValue === undefined ? depth + 1 : depth;
    post("Debugger.stepInto");
  });
  session.connect();
  try {
    post("Debugger.enable");
    compileFunction(`"use strict"; debugger;\n${source}`)();
  } finally {
    session.disconnect();
  }
  return stops;
}

function stopHere(session) {
  const variables = session.locals().filter(({ value }) => !/^[<{]/.test(value));
  const texts = variables.map(({ name, value }) => `${name}=${value.replaceAll(", ", ",")}`);
  return stopText(session.location().frame.line, texts);
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))("program %i", async (seed) => {
  const program = sequentialProgram(seed);
  // Each pause describes every frame on the stack, so that must be short.
  const expected = await new Promise((resolve) => setImmediate(() => resolve(stopsOnNode(program))));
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
