// One site for all the browser tests, and programs that they share.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { limitsFor, runToEnd } from "../../tools/system/run.ts";
import { folderWith, jobFor, root, system } from "../support/machine.ts";
import { BUILT } from "../support/native-tools.ts";
import { PROMPT, Visitor } from "../support/visitor.ts";

/** Each worker writes its own, in a folder that is emptied before a run. */
export function siteFolder() {
  const folder = join(root, BUILT, `a site ${process.pid}`);
  if (!existsSync(folder)) execFileSync(process.execPath, [join(root, "dist/sojourn.cjs"), "site", folder]);
  return folder;
}

export function siteAddress(folder = siteFolder()) {
  return pathToFileURL(join(folder, "index.html")).href;
}

/** `open` is that of `describeInBrowser`. */
export async function visit(open, options = {}, address = siteAddress()) {
  const visitor = new Visitor(await open(address, options));
  if (!address.includes("#")) await visitor.seesInTerminal(PROMPT);
  return visitor;
}

/** What `sojourn run` prints at a terminal, in Node. A pipe would do too, but writing to one takes other steps. */
export function printedAtTerminal(source, flags = {}) {
  let printed = "";
  const arrivals = [{ kind: "resize", size: { columns: 80, rows: 24 } }];
  const machine = system.bootFor(
    jobFor({ ...flags, program: "mine.ts", directory: folderWith({ "mine.ts": source }) }),
  )({
    interactive: true,
    colour: true,
    verbose: false,
    arrivals: () => arrivals.splice(0),
    nextInput: () => null,
    output(_, text) {
      printed += text;
    },
  });
  runToEnd(machine, limitsFor(1000), () => {});
  return stripVTControlCharacters(printed).trim();
}

/** What it prints depends on every burst of every core, and on the language's own mathematics and messages. */
export const RACE = `import { now, print, spawn } from "sojourn";
let count = 0;
const threads = [1, 2, 3].map(() => spawn(() => { for (let i = 0; i < 3000; i++) count++; }));
for (const thread of threads) thread.join();
try { (null as any).x; } catch (error) { print((error as Error).message); }
print("result", count, Math.sin(count), Math.random(), now());
`;

export const DEADLOCK = `import { Mutex, spawn } from "sojourn";
const left = new Mutex({ name: "left" }), right = new Mutex({ name: "right" });
let meals = 0;
function dine(first: Mutex, second: Mutex): void {
  first.lock();
  second.lock();
  meals++;
  second.unlock();
  first.unlock();
}
spawn(() => dine(left, right), { name: "ann" });
spawn(() => dine(right, left), { name: "bob" });
`;

/** The same with one order for both, and enough threads for the count of states to mean something. */
export const NO_DEADLOCK = `${DEADLOCK.replace("dine(right, left)", "dine(left, right)")}spawn(() => dine(left, right));\n`;
