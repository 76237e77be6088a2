// Makes what other projects import: the types of "sojourn" and "sojourn/host", and what Node finds as "sojourn".
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { buildSync } from "esbuild";
import { root } from "./root.mjs";

const LIBRARY = "userland/lib/index";
const TYPES = join(root, "dist/types");
const ALIASES = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8")).compilerOptions.paths;
const SPECIFIER = /(?<=^(?:import\b|export\b|\}).*\bfrom "|^import "|\bimport\(")[^"]+/gm;

const ENTRY = `/// <reference lib="es2023" />
/// <reference path="./globals.d.ts" />
export * from "./${LIBRARY}.js";
`;

const REFUSAL =
  'The "sojourn" module works only on Sojourn\'s machine, not on Node. Start this program with: sojourn run FILE\n' +
  'To run or check programs from Node, import "sojourn/host".';

function write(path, text) {
  mkdirSync(dirname(join(TYPES, path)), { recursive: true });
  writeFileSync(join(TYPES, path), text);
}

/** Copies the declarations that `modules` lead to, with imports that resolve under any tsconfig. */
function copyDeclarations(modules, emitted) {
  const reached = new Set(modules);
  for (const module of reached) {
    const source = [emitted, root].map((folder) => join(folder, `${module}.d.ts`)).find(existsSync);
    const folder = posix.dirname(module);
    const text = readFileSync(source, "utf8").replace(SPECIFIER, (specifier) => {
      const path = posix.normalize(ALIASES[specifier]?.[0] ?? `${folder}/${specifier}`);
      const target = path.replace(/(\.d)?\.[jt]s$/, "");
      reached.add(target);
      return `${posix.relative(`/${folder}`, `/${target}`).replace(/^(?!\.)/, "./")}.js`;
    });
    write(`${module}.d.ts`, text);
  }
}

function writeTypes() {
  const emitted = mkdtempSync(join(tmpdir(), "sojourn-types-"));
  try {
    const words = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json", "--outDir", emitted];
    execFileSync(process.execPath, words, { cwd: root, stdio: "inherit" });
    rmSync(TYPES, { recursive: true, force: true });
    copyDeclarations([LIBRARY, "tools/host/api"], emitted);
  } finally {
    rmSync(emitted, { recursive: true });
  }
  write("sojourn.d.ts", ENTRY);
  write("globals.d.ts", readFileSync(join(root, "tools/machine/interface/globals.d.ts"), "utf8"));
  // Both kinds of module can import from CommonJS.
  write("package.json", '{ "type": "commonjs" }\n');
}

/** Node checks the imported names before it runs anything, so the refusal is only seen if they are all there. */
function writeRefusal() {
  const { metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: [`${LIBRARY}.ts`],
    bundle: true,
    format: "esm",
    external: ["sojourn:cpu"],
    metafile: true,
    write: false,
  });
  const names = Object.values(metafile.outputs)[0].exports;
  writeFileSync(
    join(root, "dist/outside.cjs"),
    `const refusal = ${JSON.stringify(REFUSAL)};\nthrow new Error(refusal);\nmodule.exports = { ${names.join(", ")} };\n`,
  );
}

writeTypes();
writeRefusal();
