// Loads node-pty. It is built as it is installed, which can fail, so nothing loads it before it is needed.
import { chmodSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export type Pty = typeof import("node-pty");

function makeRunnable(path: string): void {
  try {
    chmodSync(path, 0o755);
  } catch {
    throw new Error(`its helper may not be run. Whoever owns it must do: chmod +x "${path}"`);
  }
}

/** Throws if it is missing or did not build. */
export function loadPty(): Pty {
  const load = createRequire(__filename);
  if (process.platform === "darwin") {
    // The package ships its macOS helper without permission to run.
    const folder = dirname(load.resolve("node-pty/package.json"));
    const helper = join(folder, "prebuilds", `darwin-${process.arch}`, "spawn-helper");
    const status = statSync(helper, { throwIfNoEntry: false });
    if (status !== undefined && (status.mode & 0o100) === 0) makeRunnable(helper);
  }
  return load("node-pty");
}
