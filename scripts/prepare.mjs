// Does whatever set-up is still to do: installs the dependencies, and builds. It needs nothing but Node.
// npm runs it with --package, before it packs or links and after it installs.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./root.mjs";

const INSTALLED = "node_modules/.installed";
const BUILT = "dist/.built";

function changedAt(path) {
  const status = statSync(join(root, path), { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  return Math.max(
    status.mtimeMs,
    ...readdirSync(join(root, path)).map((name) => changedAt(join(path, name))),
  );
}

/** Does `action` if any of `inputs` is newer than `stamp`. */
function refresh(stamp, inputs, action) {
  const isFresh = () =>
    existsSync(join(root, stamp)) && changedAt(stamp) >= Math.max(...inputs.map(changedAt));
  if (isFresh()) return;
  action();
  // `npm ci` runs this script in its turn. Renewing the stamp that it left would build everything again.
  if (!isFresh()) writeFileSync(join(root, stamp), "");
}

/** Its output stays off standard output. */
function run(command, words, shell = false) {
  const { status } = spawnSync(command, words, { cwd: root, shell, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  const npmHasJustDoneIt =
    ["ci", "install"].includes(process.env.npm_command) && existsSync(join(root, "node_modules/esbuild"));
  // An outer npm hands its settings down. On Windows npm is a batch file, which only a shell can start.
  if (!npmHasJustDoneIt)
    run("npm ci --include=dev --include=optional --no-global --no-dry-run --no-audit --no-fund", [], true);
  // npm treats the native parts of these as optional, though the build needs them.
  const probe = 'require("oxc-parser"); require("esbuild").transformSync("")';
  if (spawnSync(process.execPath, ["-e", probe], { cwd: root }).status === 0) return;
  console.error(
    "Sojourn cannot be built without its optional packages. Install them with: npm ci --include=optional",
  );
  process.exit(1);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || major === 21 || (major === 20 && minor < 19) || (major === 22 && minor < 12)) {
  console.error(`Sojourn needs Node 20.19, 22.12 or later. This is Node ${process.versions.node}.`);
  process.exit(1);
}
refresh(INSTALLED, ["package-lock.json"], install);
refresh(BUILT, [INSTALLED, "package.json", "scripts", "base", "tools", "kernel", "userland"], () =>
  run(process.execPath, ["scripts/build.mjs"]),
);
if (process.argv.includes("--package"))
  refresh("dist/.exported", [BUILT], () => run(process.execPath, ["scripts/exports.mjs"]));
