// Has tests import the tools as Node's own modules. The runner's stand-in for imports would slow them by a third.
import { readdirSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { buildSync } from "esbuild";

const FOLDERS = [
  "check",
  "compiler",
  "debug",
  "grade",
  "host",
  "live",
  "loader",
  "machine",
  "platform",
  "project",
  "runtime",
  "saved",
  "system",
  "view",
];
export const BUILT = ".test-tools";

/** A Vite plug-in. */
export function nativeTools(root) {
  const sources = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, "tools", folder), { recursive: true })
      .map((path) => join(root, "tools", folder, path))
      .filter((path) => /(?<!\.d)\.ts$/.test(path) && !/[\\/]prelude[\\/]/.test(relative(root, path)))
      .filter((path) => !/(platform[\\/]installation|host[\\/]index)\.ts$/.test(path)),
  );
  rmSync(join(root, BUILT), { recursive: true, force: true });
  buildSync({
    entryPoints: sources,
    outbase: root,
    outdir: join(root, BUILT),
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["oxc-parser"],
    define: { __filename: "import.meta.filename" },
    sourcemap: true,
  });
  return {
    name: "native-tools",
    enforce: "pre",
    resolveId(specifier, importer = "") {
      const path = resolve(dirname(importer), specifier);
      if (!sources.includes(path)) return undefined;
      return join(root, BUILT, relative(root, path)).replace(/\.ts$/, ".js").replaceAll(sep, "/");
    },
  };
}
