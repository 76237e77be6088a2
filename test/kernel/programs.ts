// Short programs as tests.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, root, runSource } from "../support/machine.ts";

const NAMES = `argv exit print readLine assert SysError spawn gettid getcpu getPriority setPriority yieldCpu
  sleep work now park setpark unpark Mutex Cond Semaphore Atomic fence choose progress coreCount setAffinity
  getpid spawnProcess waitProcess pollProcess killProcess read write open close pipe readFile writeFile stat
  readDirectory makeDirectory remove changeDirectory currentDirectory startWatchdog feedWatchdog stopWatchdog
  markTrace startTrace readTrace stopTrace claimLocks setDeadlockRecovery busTransactions sleepUntil setDeadline
  invariant withLock control configureInterrupt`.split(/\s+/);

const PREAMBLE = [
  `import { ${NAMES.join(", ")} } from "sojourn";`,
  "function code(action) { try { action(); return 'ok'; } catch (error) {",
  "if (error instanceof SysError) return error.code; throw error; } }",
  "function table(path) { const [head, ...rows] = readFile(path).trimEnd().split('\\n').map((row) => row.split('\\t'));",
  "return rows.map((row) => Object.fromEntries(row.map((cell, index) => [head[index], cell]))); }",
].join(" ");

/**
 * Gives `body` the "sojourn" module, `code(action)` for the error code of a call, and `table(path)` for the
 * rows of a file in /proc. Its line numbers stay as they are.
 */
export function program(body) {
  return `${PREAMBLE} ${body}`;
}

export function run(body, options = {}) {
  return runSource(program(body), options);
}

/** What a program that must end well prints, with `|` between the lines. */
export function outputOf(body, options = {}) {
  const { outcome, status, stdout, stderr } = run(body, options);
  expect({ outcome, status, stderr }).toEqual({ outcome: "exit", status: 0, stderr: "" });
  return stdout.trimEnd().replaceAll("\n", "|");
}

/** A test that `body` prints `expected`, on one core and on four unless `cores` lists others. */
export function prints(title, body, expected, { cores = [1, 4], ...options } = {}) {
  test(title, () => {
    for (const count of cores) {
      expect(outputOf(body, { ...options, cores: count }), `with --cores ${count}`).toBe(expected);
    }
  });
}

/** The folder of a copy of the kernel. `edits` has, by path, a function from a file's text to its new text. */
export function editedKernel(edits) {
  const folder = folderWith();
  cpSync(join(root, "kernel"), folder, { recursive: true });
  for (const [path, edit] of Object.entries(edits)) {
    const before = readFileSync(join(folder, path), { encoding: "utf8", flag: "a+" });
    const after = edit(before);
    if (after === before) throw new Error(`the edit no longer fits kernel/${path}`);
    writeFileSync(join(folder, path), after);
  }
  return folder;
}

export function appending(text) {
  return (before) => `${before}\n${text}\n`;
}
