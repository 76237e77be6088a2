// Packs Sojourn, installs it outside the checkout, and uses it there. It needs the registry, and a POSIX host.
// With --git it installs the last commit from a git URL instead.
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../root.mjs";
import { checkCommands, checkWeb, checkWebIsRefused } from "./commands.mjs";
import { checkContents } from "./contents.mjs";
import { checkImports, checkTypes } from "./imports.mjs";
import { npm, run } from "./processes.mjs";

const isFromGit = process.argv.includes("--git");
/** A git URL needs its script, which builds it. Installed globally, npm would link to a clone that it then deletes. */
const FLAGS = isFromGit ? ["--install-links"] : ["--ignore-scripts"];
const scratch = mkdtempSync(join(tmpdir(), "sojourn-package-"));

function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  chmodSync(folder, 0o777);
  return folder;
}

function pack() {
  if (isFromGit) return `git+${pathToFileURL(root)}`;
  const folder = newFolder("packed");
  npm(root, "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

async function step(title, action) {
  const start = performance.now();
  const result = await action();
  console.log(`ok  ${title} (${Math.round((performance.now() - start) / 1000)} s)`);
  return result;
}

async function whileReadOnly(folder, action) {
  run("chmod", ["-R", "a+rX,a-w", folder]);
  try {
    await action();
  } finally {
    run("chmod", ["-R", "u+w", folder]);
  }
}

try {
  chmodSync(scratch, 0o755);
  const source = await step("pack", pack);
  const project = newFolder("mon cours d'été");
  const modules = join(project, "node_modules");
  const local = join(modules, ".bin/sojourn");
  writeFileSync(join(project, "package.json"), JSON.stringify({ allowScripts: { "node-pty": true } }));
  await step("install in a project", () => npm(project, "install", source, ...FLAGS));
  await step("contents", () => checkContents(join(modules, "sojourn")));
  await step("types", () => checkTypes(project));
  await whileReadOnly(modules, async () => {
    await step("imports", () => checkImports(project));
    await step("commands, read-only", () => checkCommands(local, project));
  });
  await step("build node-pty", () => npm(project, "rebuild", "node-pty"));
  await step("web, read-only", () => whileReadOnly(modules, () => checkWeb(local, project)));

  const prefix = newFolder("préfixe global");
  const [global, work] = [join(prefix, "bin/sojourn"), newFolder("mes devoirs")];
  await step("install globally", () =>
    npm(work, "install", "--global", "--prefix", prefix, source, ...FLAGS),
  );
  await step("commands of the global install, read-only", () =>
    whileReadOnly(prefix, () => checkCommands(global, work)),
  );
  // Elsewhere node-pty comes ready built.
  if (process.platform === "linux" && !isFromGit)
    await step("web says what it lacks", () => checkWebIsRefused(global, work));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
