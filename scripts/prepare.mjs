// Does whatever set-up is still to do: installs the dependencies, and builds. It needs nothing but Node.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");

function changedAt(path) {
  const status = statSync(join(root, path), { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  return Math.max(
    status.mtimeMs,
    ...readdirSync(join(root, path)).map((name) => changedAt(join(path, name))),
  );
}

/** Runs `command` if any of `inputs` is newer than `stamp`. Its output stays off standard output. */
function refresh(stamp, inputs, command) {
  if (changedAt(stamp) >= Math.max(...inputs.map(changedAt))) return;
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(join(root, stamp), "");
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || major === 21 || (major === 20 && minor < 19) || (major === 22 && minor < 12)) {
  console.error(`Sojourn needs Node 20.19, 22.12 or later. This is Node ${process.versions.node}.`);
  process.exit(1);
}
refresh("node_modules/.installed", ["package-lock.json"], "npm ci --include=dev --no-audit --no-fund");
refresh(
  "dist/.built",
  ["node_modules/.installed", "scripts", "tools", "kernel", "userland"],
  "node scripts/build.mjs",
);
