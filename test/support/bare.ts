// Runs a program on the language runtime alone, with no machine or kernel under it.
import { existsSync, readFileSync, statSync } from "node:fs";
import { compile } from "../../tools/compiler/compile.ts";
import { instantiate } from "../../tools/loader/instance.ts";
import { Loader } from "../../tools/loader/loader.ts";
import { installPrelude } from "../../tools/loader/prelude.ts";
import { execute, Failure, pushCall } from "../../tools/runtime/execution.ts";
import { observeWith } from "../../tools/runtime/observation.ts";
import { cpu } from "../../tools/runtime/processor.ts";
import { Box } from "../../tools/runtime/values.ts";

const root = new URL("../../", import.meta.url);
const loader = new Loader(compile);

function readShipped(path) {
  const file = new URL(path, root);
  return existsSync(file) && statSync(file).isFile() ? readFileSync(file, "utf8") : undefined;
}

/**
 * `files` is one TypeScript source, or an object of sources whose first is the entry. The program is stopped
 * and continued after every `burst` steps. `error` describes an uncaught exception.
 * With an `observer`, the observed flavour of the code runs. `library` is what "sojourn" exports.
 */
export function runBare(files, { burst = 100_000, maxSteps = 200_000_000, observer, library = {} } = {}) {
  observeWith(observer);
  cpu.watching = observer !== undefined;
  installPrelude(loader, readShipped);
  const sources = typeof files === "string" ? { "main.ts": files } : files;
  const volume = {
    read: (path) => sources[path.slice(1)],
    name: (path) => path.slice(1),
    isLibrary: () => false,
    packages: new Map([["sojourn", { values: library }]]),
  };
  const execution = { top: undefined, result: undefined };
  pushCall(execution, instantiate(loader.load({ volume, path: `/${Object.keys(sources)[0]}` })));

  const output = ["", "", ""];
  let steps = 0;
  let draws = 0;
  const consoleState = new Box(undefined, "console", true);
  cpu.environment = {
    consoleState: () => consoleState,
    terminal: () => null,
    mayGrow: () => {},
    now: () => steps / 10_000,
    random: () => (++draws * 0.618034) % 1,
    write: (_depth, descriptor, text) => {
      output[descriptor] += text;
    },
  };
  while (execution.top !== undefined) {
    if (steps > maxSteps) throw new Error(`still running after ${maxSteps} steps`);
    Object.assign(cpu, { budget: burst, forfeited: 0, allocated: 0 });
    execute(execution);
    steps += burst - Math.max(cpu.budget, 0) - cpu.forfeited;
  }
  const error = execution.result instanceof Failure ? execution.result.description : undefined;
  return { stdout: output[1], stderr: output[2], error, steps };
}
