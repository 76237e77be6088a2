// Runs programs on the real kernel, inside the test's own process.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { compile } from "../../tools/compiler/compile.ts";
import { checkOn } from "../../tools/host/functions.ts";
import { nodePlatform } from "../../tools/platform/node.ts";
import { withSources } from "../../tools/platform/sources.ts";
import { piecesOfText } from "../../tools/system/input.ts";
import { runForReport } from "../../tools/system/run.ts";
import { DEFAULT_SETTINGS } from "../../tools/system/settings.ts";
import { System } from "../../tools/system/system.ts";

export const root = fileURLToPath(new URL("../../", import.meta.url));
const compiled = new Map();

/** Most files of an edited kernel have been seen before. */
export function compileOnce(source, language) {
  const key = `${language} ${source}`;
  if (!compiled.has(key)) compiled.set(key, compile(source, language));
  return compiled.get(key);
}

export const system = new System(nodePlatform(root, compileOnce));
export const installation = { root, system };

/** The job that `request` names, with the default settings for all that it leaves out. */
export function jobFor(request) {
  return withSources(root, { ...DEFAULT_SETTINGS, argv: [], ...request });
}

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
  const boot = system.bootFor(jobFor({ ...rest, program, directory: rest.directory ?? folderWith(files) }));
  const listening = (console) => {
    const machine = boot(console);
    if (onEvent) machine.trace.listeners.add(onEvent);
    return machine;
  };
  return runForReport(listening, { time: maxTime, steps: 500_000_000 }, piecesOfText(input));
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
  return checkOn(installation, "main.ts", { maxStates: 200_000, directory, ...options });
}
