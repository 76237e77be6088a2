// Node itself, as the reference that the compiler and the built-ins are compared with.
import { format } from "node:util";
import { setFlagsFromString } from "node:v8";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { FROM_MEMORY } from "../../tools/runtime/observation.ts";
import { runBare } from "./bare.ts";

const IDLE_OBSERVER = {
  willChange() {},
  load: () => FROM_MEMORY,
  store: () => false,
  builtin() {},
  atomic() {},
};

/** Node 24 rounds `**` differently from Node 20 and Sojourn, unless it is told not to. */
const HAS_NEW_POW = 10 ** Number("-5") === 1e-5;

/** Sojourn keeps Node 20's wording on every host, so the reference is brought back to that. */
function inWordsOfNode20(text) {
  return text.replace(/\bnumber (?=\S+ is not a function)/g, "");
}

/**
 * What Node prints for one module without imports, and the first line of its uncaught error. Stripping types
 * also renames shadowed variables, which shows in names and messages, so "js" runs the text as it stands.
 */
export function runOnNode(source, language = "ts") {
  const code = language === "js" ? source : transformSync(source, { loader: "ts", target: "es2023" }).code;
  let stdout = "";
  const log = (...values) => {
    stdout += `${inWordsOfNode20(format(...values))}\n`;
  };
  if (HAS_NEW_POW) setFlagsFromString("--no-use-std-math-pow");
  try {
    new Function("console", `"use strict";${code}`).call(undefined, { log });
    return { stdout, error: undefined };
  } catch (error) {
    return { stdout, error: error instanceof Error ? String(error).split("\n")[0] : "Uncaught" };
  } finally {
    if (HAS_NEW_POW) setFlagsFromString("--use-std-math-pow");
  }
}

/** Expects Node's output, both in one go and when the program is stopped after every step. */
export function expectSameAsNode(source, bursts = [100_000, 1], language = "ts") {
  const expected = runOnNode(source, language);
  expect(expected.stdout, "the sample must print something").not.toBe("");
  const steps = new Set();
  for (const burst of bursts) {
    const actual = runBare({ [`main.${language}`]: source }, { burst });
    const error = actual.error?.startsWith("Uncaught") ? "Uncaught" : actual.error?.split("\n")[0];
    expect({ stdout: actual.stdout, error }).toEqual(expected);
    steps.add(actual.steps);
  }
  const observed = runBare({ [`main.${language}`]: source }, { observer: IDLE_OBSERVER });
  expect(observed.stdout, "the observed flavour must do the same").toBe(expected.stdout);
  steps.add(observed.steps);
  expect(
    steps.size,
    "the count of steps must not depend on where the program is stopped, or on the flavour",
  ).toBe(1);
}

/** Samples call `attempt` to print what a function returns or throws. */
const ATTEMPT = `function attempt(action) {
  try { console.log(action()); } catch (error) { console.log(String(error)); }
}
`;

/** Makes a test of each named source. None may end in an uncaught error, which would hide the rest of it. */
export function testSamples(language, samples) {
  test.each(Object.entries(samples))("%s", (_, source) => {
    expect(runOnNode(ATTEMPT + source, language).error).toBeUndefined();
    expectSameAsNode(ATTEMPT + source, undefined, language);
  });
}
