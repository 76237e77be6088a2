// Runs the commands of the package's test.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";

/** Only a command that hangs takes this long. */
export const PATIENCE_MS = 300_000;

/** Root can write anywhere, so it needs another user to find out what a read-only install does. */
export const STUDENT = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/** Returns both outputs, and fails unless the command ends with `status`. */
export function run(command, words, { status = 0, ...options } = {}) {
  const result = spawnSync(command, words, { encoding: "utf8", timeout: PATIENCE_MS, ...options });
  const output = `${result.stdout}${result.stderr}`;
  assert.equal(result.status, status, `${command} ${words.join(" ")}\n${result.error ?? output}`);
  return output;
}

export function npm(cwd, ...words) {
  return run(process.execPath, [process.env.npm_execpath, ...words, "--no-audit", "--no-fund"], { cwd });
}
