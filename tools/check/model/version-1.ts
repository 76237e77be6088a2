// Where moves end in a counterexample of version 1. Such a file lists whole moves, so it replays only under
// the rules that it was written with. Nothing else uses them.
import type { Program } from "../../loader/loader.ts";
import type { Value } from "../../runtime/values.ts";
import type { Assumptions } from "./assumptions.ts";
import { hashOf } from "./known-kernels.ts";

/** The first release knew its kernel by the text of these files alone. */
export function wasKnownKernel(kernel: Program): boolean {
  const texts = kernel
    .filter(({ file }) => /(^|\/)(sync\/[^/]+|lifecycle)\.ts$/.test(file.name))
    .map(({ file }) => file.text.replace(/^\s*(\/\/|\/?\*).*$/gm, "").replace(/\s+/g, ""));
  return hashOf(texts) === "f31a955b5fedb699";
}

export function wentOnAfterLocking(assumptions: Assumptions): boolean {
  return assumptions.has("plainLocking") && assumptions.has("alwaysEnds") && assumptions.has("flatSections");
}

/** `isBase` says whether the call's first argument was there when the search began. */
export function wentOnAfter(
  name: Value,
  isBase: boolean,
  outputs: boolean,
  assumptions: Assumptions,
): boolean {
  if (!assumptions.has("plainLocking")) return false;
  if (name === "write") return !outputs;
  const isSignal = name === "condSignal" || name === "condBroadcast";
  return isSignal && isBase && assumptions.has("alwaysEnds") && assumptions.has("guardedSignals");
}
