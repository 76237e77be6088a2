// Bundles the host's programs into dist/, then compiles the guest code that ships with them.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { licencesOf } from "./licences.mjs";
import { pages, partsOf, workers } from "./pages.mjs";
import { root } from "./root.mjs";

/** A hash of all that shapes the compiler's output. */
function compilerVersion() {
  const own = readdirSync(join(root, "tools/compiler"), { recursive: true }).filter((path) =>
    path.endsWith(".ts"),
  );
  const paths = [
    ...own.sort().map((path) => join("tools/compiler", path)),
    "tools/runtime/limits.ts",
    "tools/runtime/operation-effects.ts",
    "tools/runtime/global-names.ts",
  ];
  const hash = createHash("sha1");
  for (const path of paths) hash.update(readFileSync(join(root, path)));
  return hash.digest("hex");
}

const programs = {
  absWorkingDir: root,
  entryPoints: {
    main: "tools/cli/main.ts",
    host: "tools/host/index.ts",
    lab: "tools/cli/lab/commands.ts",
    "lab-worker": "tools/cli/lab/worker.ts",
    precompile: "tools/cli/precompile.ts",
    bench: "tools/bench/main.ts",
    site: "tools/site/site.ts",
    web: "tools/web/server.ts",
    "web-machine": "tools/web/machine.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  external: ["oxc-parser", "node-pty", "playwright-core"],
  banner: { js: '#!/usr/bin/env node\n"use strict";' },
  define: { COMPILER_VERSION: JSON.stringify(compilerVersion()) },
  write: false,
};

function bundle(options) {
  try {
    return buildSync({ ...options, metafile: true });
  } catch {
    // esbuild has already printed the errors, each with its place.
    process.exit(1);
  }
}

/** esbuild leaves comments as they are. One wide character would double a program's size in memory, and slow a boot. */
function inAscii(text) {
  return text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const bundles = [programs, pages, ...workers].map(bundle);
const [programFiles, pageFiles, ...workerFiles] = bundles.map(({ outputFiles }) => outputFiles);
const outputs = [...programFiles, ...pageFiles, ...partsOf(workerFiles.flat())];
const main = outputs.find(({ path }) => path.endsWith("main.cjs"));
main.contents = Buffer.from(inAscii(main.text));
const mainHash = createHash("sha1").update(main.contents);
const launcher = {
  ...programs,
  entryPoints: { sojourn: "tools/cli/launcher.ts" },
  define: { BUNDLE_HASH: JSON.stringify(mainHash.digest("hex")) },
};

mkdirSync(join(root, "dist/pages"), { recursive: true });
for (const { path, contents } of [...outputs, ...bundle(launcher).outputFiles]) {
  writeFileSync(`${path}.${process.pid}`, contents, { mode: 0o755 });
  renameSync(`${path}.${process.pid}`, path);
}
writeFileSync(
  join(root, "dist/licences.txt"),
  licencesOf(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
execFileSync(process.execPath, [join(root, "dist/precompile.cjs")], { stdio: "inherit" });

rmSync(join(root, "dist/bytecode"), { recursive: true, force: true });
mkdirSync(join(root, "dist/bytecode"), { recursive: true });
// These runs leave their bytecode behind. If an edited kernel breaks them, the user's own run will say how.
for (const words of [
  ["boot", "--max-time", "50"],
  ["check", "two-locks", "--max-states", "100", "--", "gate"],
]) {
  const script = 'require("./dist/sojourn.cjs").launch(true)';
  spawnSync(process.execPath, ["-e", script, "sojourn", ...words], {
    cwd: root,
    input: "true\n",
    timeout: 20_000,
  });
}
