// Where Node's own debugger stops in a program, and what it shows there. It runs in a thread of its own, since a
// debugger makes the host throw away all the code that it has optimised, which later tests would pay for.
import { Session } from "node:inspector";
import { compileFunction } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";

/** In one thread every answer of the inspector's comes before `post` returns. */
function stopsOnNode({ source, readyAt, mostStops }) {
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
    if (depth === 0 || stops.length === mostStops) return post("Debugger.resume");
    // Where a `return` has nothing to compute, the stop at its end is its only one.
    const isBareReturn = line > lastLines[depth] && lines[line - 1].startsWith("return");
    const isStatement =
      line > 0 && (frame.returnValue === undefined ? lastLines[depth] !== line : isBareReturn);
    if (isStatement) stops.push([line, variablesOf(frame, line)]);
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

parentPort.postMessage(stopsOnNode(workerData));
