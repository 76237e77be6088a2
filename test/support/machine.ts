// Runs programs on the real kernel, inside the test's own process.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { compile } from "../../tools/compiler/compile.ts";
import { checkOn } from "../../tools/host/functions.ts";
import { piecesOfText } from "../../tools/host/input.ts";
import { runForReport } from "../../tools/host/run.ts";
import { DEFAULT_SETTINGS, System } from "../../tools/host/system.ts";

export const root = fileURLToPath(new URL("../../", import.meta.url));
const compiled = new Map();

/** Most files of an edited kernel have been seen before. */
export function compileOnce(source, language) {
  const key = `${language} ${source}`;
  if (!compiled.has(key)) compiled.set(key, compile(source, language));
  return compiled.get(key);
}

export const system = new System(root, compileOnce);

/** A folder that holds `files`, an object of texts by path, until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/**
 * The report on one run of a built-in program, or of one of `files`. Besides the machine's settings the
 * options are `argv`, `input`, `files` or `directory`, `maxTime`, and `onEvent` for the trace.
 */
export function runProgram(program, { files, input = "", maxTime = 600_000, onEvent, ...rest } = {}) {
  const job = {
    ...DEFAULT_SETTINGS,
    argv: [],
    ...rest,
    program,
    directory: rest.directory ?? folderWith(files),
  };
  const limits = { time: maxTime, steps: 500_000_000 };
  return runForReport(system, job, limits, piecesOfText(input), (machine) => {
    if (onEvent) machine.trace.listeners.add(onEvent);
  });
}

/** Runs one source text, as main.ts. */
export function runSource(source, options = {}) {
  return runProgram("main.ts", { ...options, files: { ...options.files, "main.ts": source } });
}

/** Pipes `lines` to the shell. */
export function runShell(lines, options = {}) {
  return runProgram("sh", { ...options, input: `${lines}\n` });
}

/** The checker's report on one source text, as main.ts. The options are those of the host API, and `files`. */
export function checkSource(source, { files, ...options } = {}) {
  const directory = folderWith({ ...files, "main.ts": source });
  return checkOn(system, "main.ts", { maxStates: 200_000, directory, ...options });
}
