// The entry point of "sojourn/host".

import { createSystem, root } from "../platform/installation.ts";
import type * as Api from "./api.d.ts";
import { checkOn, type Installation, runOn } from "./functions.ts";

let shared: Installation | undefined;

/** One for all calls, so that the kernel is compiled once. */
function installation(): Installation {
  shared ??= { root, system: createSystem() };
  return shared;
}

export const run: typeof Api.run = (program, options) => runOn(installation(), program, options);
export const check: typeof Api.check = (program, options) => checkOn(installation(), program, options);
