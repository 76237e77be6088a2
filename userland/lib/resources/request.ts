// The banker's answer to one request, as a pure function.
import { type Reduction, type SafetyState, testSafety } from "./reduction.ts";
import { fitsIn, isVector, minus, plus, type Vector } from "./vectors.ts";

export type Judgement =
  | { readonly verdict: "above-claim" }
  | { readonly verdict: "unavailable" }
  | { readonly verdict: "unsafe" | "granted"; readonly after: SafetyState; readonly test: Reduction };

/** The state as it would be if the request were granted. */
export function supposeGranted(state: SafetyState, process: number, request: Vector): SafetyState {
  return {
    available: minus(state.available, request),
    allocation: state.allocation.with(process, plus(state.allocation[process], request)),
    need: state.need.with(process, minus(state.need[process], request)),
  };
}

export function judgeRequest(state: SafetyState, process: number, request: Vector): Judgement {
  if (state.need[process] === undefined) throw new RangeError(`there is no process ${process}`);
  if (!isVector(request, state.available.length))
    throw new RangeError("a request needs a whole number, 0 or more, for every type of resource");
  if (!fitsIn(request, state.need[process])) return { verdict: "above-claim" };
  if (!fitsIn(request, state.available)) return { verdict: "unavailable" };
  const after = supposeGranted(state, process, request);
  const test = testSafety(after);
  return { verdict: test.safe ? "granted" : "unsafe", after, test };
}
