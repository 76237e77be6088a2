// What the build knows and the bundled program needs: where its files are, and how to reach the compiler.
import { join } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { refusingMisread } from "../loader/text.ts";
import type { CheckerPort } from "../machine/host-input.ts";
import type { Compile } from "../runtime/artifact.ts";
import { type Job, System } from "../system/system.ts";
import { withCache } from "./cache.ts";
import { nodePlatform } from "./node.ts";

/** The build fills this in with a hash of the compiler's sources. */
declare const COMPILER_VERSION: string;

export const compilerVersion = COMPILER_VERSION;
export const root = join(__dirname, "..");

// Loading the parser takes longer than a whole boot, so it waits until something misses the cache.
const compileOnDemand: Compile = (source, language) => {
  try {
    require("oxc-parser");
  } catch (error) {
    throw explainMissingParser(error);
  }
  return (require("../compiler/compile.ts") as { compile: Compile }).compile(source, language);
};

/** npm treats the parser's native part as optional, though nothing can be compiled without it. */
export function explainMissingParser(error: unknown): unknown {
  if (!(error instanceof Error && error.message.includes("Cannot find native binding"))) return error;
  return new LoadError(
    "Sojourn's parser is missing, as it is after --omit=optional. Install Sojourn again with --include=optional",
  );
}

export const platform = nodePlatform(
  root,
  withCache(root, compilerVersion, refusingMisread(compileOnDemand)),
);

export function createSystem(): System {
  return new System(platform);
}

/** Lets the job's machine run `check`. The checker is loaded only when it is first asked. */
export function withChecker(system: System, job: Job): Job {
  let service: CheckerPort | undefined;
  const checker: CheckerPort = {
    ask(...question) {
      const { CheckerService } = require("../check/service.ts") as typeof import("../check/service.ts");
      service ??= new CheckerService(system, job.sources);
      return service.ask(...question);
    },
    work: () => service?.work() ?? false,
  };
  return { ...job, sources: { ...job.sources, checker } };
}
