// Runs TypeScript's checker, in a process of its own. Sojourn itself never checks types.
import { execFile } from "node:child_process";
import fs, { mkdtempSync, realpathSync, rmSync } from "node:fs";
import module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path, { dirname, join } from "node:path";
import url, { pathToFileURL } from "node:url";
import { LoadError } from "../loader/errors.ts";
import { writeNewFolder } from "./folders.ts";

/** Types can be written so that checking them never ends. */
const PATIENCE_MS = 30_000;

/**
 * The native program, or undefined if it is not installed. Starting it without its launcher saves a process, and
 * lets a time-out end it. The function that finds it is not public, so package.json fixes the minor version.
 */
export async function findTypeChecker(root: string): Promise<string | undefined> {
  try {
    const home = dirname(createRequire(join(root, "package.json")).resolve("typescript/package.json"));
    return (await import(pathToFileURL(join(home, "lib/getExePath.js")).href)).default({
      fs,
      module,
      path,
      url,
    });
  } catch {
    return undefined;
  }
}

/** Writes `files` to a folder that lasts as long as `action`. */
export async function inScratchFolder<Result>(
  files: Iterable<[string, string]>,
  action: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "sojourn-types-")));
  try {
    writeNewFolder(folder, files);
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The errors in a project, each as `file:line:column: message`, with the file named from `cwd`. */
export function typeErrors(checker: string, project: string, cwd: string): Promise<string[]> {
  const words = ["--project", project, "--pretty", "false", "--singleThreaded"];
  return new Promise((resolve, reject) => {
    execFile(
      checker,
      words,
      { cwd, timeout: PATIENCE_MS, killSignal: "SIGKILL", maxBuffer: 2 ** 24 },
      (error, output) => {
        if (error && (output === "" || typeof error.code !== "number"))
          return reject(
            new LoadError(`the type checker ${error.killed ? "took too long" : `failed: ${error.message}`}`),
          );
        // The later lines of an error are indented.
        const errors = output
          .replaceAll("\r", "")
          .split(/\n(?=\S)/)
          .filter((text) => text.trim() !== "");
        resolve(
          errors.map((text) => text.trimEnd().replace(/^(.*?)\((\d+),(\d+)\): error TS\d+:/, "$1:$2:$3:")),
        );
      },
    );
  });
}
