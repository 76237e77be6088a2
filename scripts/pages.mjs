// How the code that runs in a browser is bundled.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "./root.mjs";

const PARSER = "node_modules/@oxc-parser/binding-wasm32-wasip1/parser.wasm32-wasip1.wasm";
const read = (path) => readFileSync(join(root, path), "utf8");

/** TypeScript's declarations of the language that guest code has, by file name. */
function languageDeclarations() {
  const names = new Set(["es2023"]);
  const texts = {};
  for (const name of names) {
    const text = read(`node_modules/typescript-6/lib/lib.${name}.d.ts`);
    texts[`lib.${name}.d.ts`] = text;
    for (const [, other] of text.matchAll(/<reference lib="(.+?)"/g)) names.add(other);
  }
  return texts;
}

const forBrowser = {
  absWorkingDir: root,
  outdir: "dist/pages",
  bundle: true,
  minify: true,
  target: "es2022",
  alias: {
    "oxc-parser": "./tools/browser/parser.ts",
    "oxc-parser/src-js": "./node_modules/oxc-parser/src-js",
  },
  write: false,
};

/** Each becomes a script and a style sheet, which `tools/platform/document.ts` puts inside a page. */
export const pages = {
  ...forBrowser,
  entryPoints: { live: "tools/page/main.ts", saved: "tools/viewer/saved.ts" },
  banner: { js: `/*! This includes xterm.js.\n${read("node_modules/@xterm/xterm/LICENSE")}*/` },
};

export const workers = [
  // Classes keep their names, as the checker's report names a device by its class.
  { ...forBrowser, entryPoints: ["tools/workers/engine.ts"], minify: false, minifyWhitespace: true },
  {
    ...forBrowser,
    entryPoints: ["tools/workers/types.ts"],
    define: { TYPESCRIPT_LIBRARIES: JSON.stringify(JSON.stringify(languageDeclarations())) },
  },
];

/** The parts of a site that are the same in every one. `tools/live/site.ts` says what they are. */
export function partsOf(workerFiles) {
  const parser = { path: join(root, "dist/pages/parser.js"), contents: readFileSync(join(root, PARSER)) };
  return [...workerFiles, parser].map(({ path, contents }) => ({
    path: path.replace(/\.js$/, ".gz"),
    contents: gzipSync(contents),
  }));
}
