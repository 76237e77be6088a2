// The entry point of "sojourn/host".
import type * as Api from "../host/api.d.ts";
import { checkOn, runOn } from "../host/functions.ts";
import type { System } from "../host/system.ts";
import { createSystem } from "./installation.ts";

let shared: System | undefined;

/** One for all calls, so that the kernel is compiled once. */
function system(): System {
  shared ??= createSystem();
  return shared;
}

export const run: typeof Api.run = (program, options) => runOn(system(), program, options);
export const check: typeof Api.check = (program, options) => checkOn(system(), program, options);
