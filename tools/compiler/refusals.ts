// What cannot work on the machine is refused here, with its place and what to use instead.
import type { Node } from "oxc-parser";
import { parsePattern } from "../runtime/natives/text/regexp/syntax.ts";
import type { Source } from "./source.ts";
import { childrenOf } from "./syntax.ts";

/** Deeper trees would overflow the host's stack in the passes that follow. */
const MAXIMUM_NESTING = 500;
/** These take the passes several times as much of it as other nodes do. */
const COSTLY = /^(For|While|DoWhile|Try|Switch)|^(Array|Object)/;
const COSTLY_LEVELS = 3;

const USE_THREADS = 'any call can block here, so use spawn() and join() from "sojourn"';
const USE_SLEEP = 'use sleep() from "sojourn", in a thread of its own if need be';
const USE_IMPORT = "use import and export at the top of the file";
const USE_ARGUMENTS = 'use argv from "sojourn"';
const USE_DIGITS = "use toString(16) and parseInt()";
const NO_NEW_CODE = "all code is compiled before the program starts";
const NO_COLLECTOR = "garbage collection would make runs differ";
const USE_ATOMIC = 'all of a process\'s memory is shared; use Atomic from "sojourn"';

const MISSING_GLOBALS = new Map([
  ["Promise", USE_THREADS],
  ["queueMicrotask", USE_THREADS],
  ["Worker", USE_THREADS],
  ["setTimeout", USE_SLEEP],
  ["setInterval", USE_SLEEP],
  ["setImmediate", USE_SLEEP],
  ["clearTimeout", USE_SLEEP],
  ["clearInterval", USE_SLEEP],
  ["require", USE_IMPORT],
  ["module", USE_IMPORT],
  ["exports", USE_IMPORT],
  ["eval", NO_NEW_CODE],
  ["Function", `${NO_NEW_CODE}; to test for a function, use typeof`],
  ["WebAssembly", NO_NEW_CODE],
  ["WeakRef", NO_COLLECTOR],
  ["FinalizationRegistry", NO_COLLECTOR],
  ["Atomics", USE_ATOMIC],
  ["SharedArrayBuffer", USE_ATOMIC],
  ["process", 'use argv, exit(), readLine() and write() from "sojourn"'],
  ["globalThis", "share a variable by exporting it from a module"],
  ["global", "share a variable by exporting it from a module"],
  ["Proxy", "use getters and setters"],
  ["Buffer", "use Uint8Array"],
  ["fetch", "the machine has no network"],
  ["__dirname", USE_ARGUMENTS],
  ["__filename", USE_ARGUMENTS],
  ["URL", "take the text apart with a regular expression"],
  ["URLSearchParams", "use split() and decodeURIComponent()"],
  ["TextEncoder", "use charCodeAt() and a Uint8Array"],
  ["TextDecoder", "use String.fromCharCode()"],
  ["atob", USE_DIGITS],
  ["btoa", USE_DIGITS],
  ["escape", "use encodeURIComponent()"],
  ["unescape", "use decodeURIComponent()"],
  ["crypto", "use Math.random(), which follows the run's seed"],
  ["AbortController", "share a flag between the threads"],
  ["EventTarget", "keep an array of functions and call them"],
  ["Intl", "use toFixed(), padStart() and toLocaleString()"],
]);

/** Why a global that Node has does not exist here, if `name` is one. */
export function missingGlobal(name: string): string | undefined {
  const advice = MISSING_GLOBALS.get(name);
  return advice && `${name} is not available: ${advice}`;
}

function objectionTo(node: Node): string | undefined {
  if ("async" in node && node.async) return `async functions are not supported: ${USE_THREADS}`;
  switch (node.type) {
    case "AwaitExpression":
      return `await is not supported: ${USE_THREADS}`;
    case "ForOfStatement":
      return node.await ? `for await is not supported: ${USE_THREADS}` : undefined;
    case "ImportExpression":
      return `import() is not supported: ${USE_IMPORT}`;
    case "TSImportEqualsDeclaration":
    case "TSExportAssignment":
      return `import = and export = are not supported: ${USE_IMPORT}`;
    case "MetaProperty":
      return node.meta.name === "import" ? `import.meta is not supported: ${USE_ARGUMENTS}` : undefined;
    case "TSModuleDeclaration":
      return "a namespace that holds values is not supported: move it to a file of its own and import that";
    case "Decorator":
      return "decorators are not supported: call the wrapping function yourself";
    case "AccessorProperty":
      return "accessor fields are not supported: write a getter and a setter";
    case "VariableDeclaration":
      return node.kind.endsWith("using") ? "using is not supported: use try and finally" : undefined;
    case "ImportAttribute":
      return "import attributes are not supported: read the file and use JSON.parse()";
    case "Literal":
      return "regex" in node ? objectionToPattern(node.regex.pattern, node.regex.flags) : undefined;
    default:
      return undefined;
  }
}

function objectionToPattern(pattern: string, flags: string): string | undefined {
  try {
    parsePattern(pattern, flags);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

export function refuseUnsupported(source: Source, node: Node, depth = 0): void {
  if (depth > MAXIMUM_NESTING) {
    source.refuse(node.start, "this is nested too deeply: split it up");
  }
  const objection = objectionTo(node);
  if (objection !== undefined) source.refuse(node.start, objection);
  const below = depth + (COSTLY.test(node.type) ? COSTLY_LEVELS : 1);
  for (const child of childrenOf(node)) refuseUnsupported(source, child, below);
}
