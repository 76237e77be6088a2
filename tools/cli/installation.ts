// What the build knows and the bundled program needs: where its files are, and how to reach the compiler.
import { join } from "node:path";
import type { Compile } from "../compiler/artifact.ts";
import { withCache } from "../host/cache.ts";
import { System } from "../host/system.ts";
import { refusingMisread } from "../loader/text.ts";

/** The build fills this in with a hash of the compiler's sources. */
declare const COMPILER_VERSION: string;

export const compilerVersion = COMPILER_VERSION;
export const root = join(__dirname, "..");

// Loading the parser takes longer than a whole boot, so it waits until something misses the cache.
const compileOnDemand: Compile = (source, language) =>
  (require("../compiler/compile.ts") as { compile: Compile }).compile(source, language);

export function createSystem(): System {
  return new System(root, withCache(root, compilerVersion, refusingMisread(compileOnDemand)));
}
