// Starts the `sojourn` command from bytecode that the build has kept, which saves a quarter of a boot.
// With no such cache, or one that another version of Node made, the code is simply compiled.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { SEARCHING_FLAG } from "../platform/tuning.ts";

/** The build fills this in with a hash of the main bundle. */
declare const BUNDLE_HASH: string;

/** By the hash of the bundle, and of any guest source. The host checks only the length of a text. */
type Bytecode = Map<string, Uint8Array>;

function readBytecode(path: string): Bytecode {
  try {
    return deserialize(readFileSync(path));
  } catch {
    return new Map();
  }
}

/** The build calls this with `keepsBytecode`, once for each cache. */
export function launch(keepsBytecode: boolean): void {
  // The checker runs the other flavour of all guest code.
  const flavour = process.argv[2] === "check" ? "check" : "boot";
  // Bytecode is good only under the flags that it was made with, so this comes before any is read.
  if (flavour === "check") setFlagsFromString(SEARCHING_FLAG);
  // A package travels, and bytecode is only safe on the kind of host that made it.
  const path = join(
    __dirname,
    "bytecode",
    `${flavour}-${process.version}-${process.platform}-${process.arch}`,
  );
  const known = keepsBytecode ? new Map() : readBytecode(path);
  const scripts = new Map<string, Script>();
  const evaluate = (text: string, key?: string, filename = "guest"): unknown => {
    const script = new Script(text, { filename, cachedData: known.get(`${BUNDLE_HASH} ${key}`) });
    if (keepsBytecode && key !== undefined) scripts.set(`${BUNDLE_HASH} ${key}`, script);
    return script.runInThisContext();
  };
  if (keepsBytecode) {
    process.on("exit", () => {
      const made: Bytecode = new Map([...scripts].map(([key, script]) => [key, script.createCachedData()]));
      writeFileSync(`${path}.${process.pid}`, serialize(made));
      renameSync(`${path}.${process.pid}`, path);
    });
  }
  // Bytecode keeps its file's name, which therefore says nothing of where it was built.
  const bundle = "main.cjs";
  // The build keeps it in ASCII.
  const text = `(function (require, __filename, __dirname, evaluateCached) {//${readFileSync(join(__dirname, bundle), "latin1")}\n})`;
  (evaluate(text, bundle, bundle) as (...values: unknown[]) => void)(
    require,
    __filename,
    __dirname,
    evaluate,
  );
}

if (require.main === module) launch(false);
