// Sets up the language's built-ins. They never change, so one copy serves every machine in this host process.
import { type Execution, execute, Failure, pushCall } from "../runtime/execution.ts";
import { harden } from "../runtime/harden.ts";
import { globals, helpers } from "../runtime/helpers.ts";
import { expose } from "../runtime/natives/define.ts";
import { NATIVES } from "../runtime/natives/index.ts";
import { cpu } from "../runtime/processor.ts";
import { installedTwins } from "../runtime/properties.ts";
import { instantiate } from "./instance.ts";
import type { Loader } from "./loader.ts";
import type { Location, Volume } from "./volume.ts";

/** Reads a file of Sojourn's own, by its path from the project's root. */
export type ReadShipped = (path: string) => string | undefined;

/** Ample for the prelude, and small enough for the host to keep in an integer register. */
const PRELUDE_STEPS = 2 ** 29;

export function preludeEntry(readShipped: ReadShipped): Location {
  const values = Object.fromEntries(Object.entries(NATIVES).map(([group, table]) => [group, expose(table)]));
  const volume: Volume = {
    read: readShipped,
    name: (path) => path,
    isLibrary: () => true,
    packages: new Map([["sojourn:natives", { values }]]),
  };
  return { volume, path: "tools/runtime/prelude/index.ts" };
}

export function installPrelude(loader: Loader, readShipped: ReadShipped): void {
  if (Object.isFrozen(globals)) return;
  const execution: Execution = { top: undefined, result: undefined };
  pushCall(execution, instantiate(loader.load(preludeEntry(readShipped))));
  cpu.budget = PRELUDE_STEPS;
  execute(execution);
  if (execution.result instanceof Failure)
    throw new Error(`the prelude failed: ${execution.result.description}`);
  harden([globals, helpers, ...installedTwins()]);
}
