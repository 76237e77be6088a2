// Tests a concurrent object against a sequential one. The object is linearizable if each call seems to happen at
// one instant between its start and its return. For example, once `enqueue(1)` has returned, a lone `dequeue()`
// must find the 1. While the two overlap, it may find the 1 or nothing.
import { checkOptions } from "../options.ts";
import { assert } from "../process.ts";
import { SysError } from "../syscall.ts";
import { type Call, MOST_CALLS, recordHistory, type Scenario } from "./history.ts";
import { describeHistory } from "./report.ts";
import { findDeadEnd } from "./search.ts";
import { showValue } from "./values.ts";

function refuse(reason: string): never {
  throw new SysError("EINVAL", `assertLinearizable ${reason}`);
}

function requireCalls(list: unknown, what: string): readonly Call[] {
  if (Array.isArray(list) && list.every((call) => Array.isArray(call) && typeof call[0] === "string"))
    return list;
  return refuse(
    `needs ${what} to be a list of calls, as in [["enqueue", 7], ["dequeue"]], not ${showValue(list)}`,
  );
}

function requireMethods(object: unknown, calls: readonly Call[], what: string): void {
  for (const [method] of calls)
    if (typeof Object(object)[method] !== "function") refuse(`found no method "${method}" in the ${what}`);
}

/**
 * Makes the scenario's calls on `object`, and fails an assertion unless some order of them gives the same results
 * on a model from `newModel`. One run tests one schedule, and `check` tests them all. Where the object would
 * block, the model should throw: the call then cannot come at that point of the order.
 */
export function assertLinearizable<T extends object>(
  object: T,
  newModel: () => object,
  scenario: Scenario<T>,
): void {
  if (typeof newModel !== "function")
    refuse("needs a function that makes a model, as in () => new PlainList()");
  if (!Array.isArray(scenario?.threads))
    refuse("needs a scenario with `threads`, a list of calls for each thread");
  checkOptions("assertLinearizable", scenario, { before: 0, threads: 0, after: 0 });
  const before = requireCalls(scenario.before ?? [], "`before`");
  const threads = scenario.threads.map((calls) => requireCalls(calls, "each of `threads`"));
  const after = requireCalls(scenario.after ?? [], "`after`");
  const calls = [...before, ...threads.flat(), ...after];
  if (calls.length === 0 || calls.length > MOST_CALLS)
    refuse(`takes 1 to ${MOST_CALLS} calls, not ${calls.length}`);
  requireMethods(object, calls, "object");
  requireMethods(newModel(), calls, "model");

  const history = recordHistory(object, before, threads, after);
  const deadEnd = findDeadEnd(history, newModel);
  if (deadEnd !== null) assert(false, describeHistory(history, deadEnd));
}
