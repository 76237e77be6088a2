// What the build knows and the bundled program needs: where its files are, and how to reach the compiler.
import { join } from "node:path";
import { refusingMisread } from "../loader/text.ts";
import type { Compile } from "../runtime/artifact.ts";
import { System } from "../system/system.ts";
import { withCache } from "./cache.ts";
import { nodePlatform } from "./node.ts";

/** The build fills this in with a hash of the compiler's sources. */
declare const COMPILER_VERSION: string;

export const compilerVersion = COMPILER_VERSION;
export const root = join(__dirname, "..");

// Loading the parser takes longer than a whole boot, so it waits until something misses the cache.
const compileOnDemand: Compile = (source, language) =>
  (require("../compiler/compile.ts") as { compile: Compile }).compile(source, language);

export const platform = nodePlatform(
  root,
  withCache(root, compilerVersion, refusingMisread(compileOnDemand)),
);

export function createSystem(): System {
  return new System(platform);
}
