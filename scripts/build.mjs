// Bundles the host's programs into dist/, then compiles the guest code that ships with them.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");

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
    host: "tools/cli/host.ts",
    lab: "tools/grade/commands.ts",
    "lab-worker": "tools/grade/worker.ts",
    precompile: "tools/cli/precompile.ts",
    bench: "tools/bench/main.ts",
    web: "tools/web/server.ts",
    "web-machine": "tools/web/machine.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  external: ["oxc-parser", "node-pty"],
  banner: { js: '#!/usr/bin/env node\n"use strict";' },
  define: { COMPILER_VERSION: JSON.stringify(compilerVersion()) },
  write: false,
};

/** Each becomes a script and a style sheet, which `tools/view/document.ts` puts inside a page. */
const pages = {
  absWorkingDir: root,
  entryPoints: { live: "tools/web/page/main.ts", saved: "tools/view/browser/saved.ts" },
  outdir: "dist/pages",
  bundle: true,
  minify: true,
  target: "es2022",
  banner: {
    js: `/*! This includes xterm.js.\n${readFileSync(join(root, "node_modules/@xterm/xterm/LICENSE"), "utf8")}*/`,
  },
  write: false,
};

function bundle(options) {
  try {
    return buildSync(options).outputFiles;
  } catch {
    // esbuild has already printed the errors, each with its place.
    process.exit(1);
  }
}

const outputs = [programs, pages].flatMap(bundle);
const mainHash = createHash("sha1").update(outputs.find(({ path }) => path.endsWith("main.cjs")).contents);
const launcher = {
  ...programs,
  entryPoints: { sojourn: "tools/cli/launcher.ts" },
  define: { BUNDLE_HASH: JSON.stringify(mainHash.digest("hex")) },
};

mkdirSync(join(root, "dist/pages"), { recursive: true });
for (const { path, contents } of [...outputs, ...bundle(launcher)]) {
  writeFileSync(`${path}.${process.pid}`, contents, { mode: 0o755 });
  renameSync(`${path}.${process.pid}`, path);
}
execFileSync(process.execPath, [join(root, "dist/precompile.cjs")], { stdio: "inherit" });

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
