// What an editor or the type checker needs beside a student's own files. It is a copy, so that it works anywhere.
import { aliasFiles, EXTENSIONS } from "../system/overlay.ts";
import { baseOf } from "./kernels.ts";
import type { Lab } from "./lab.ts";
import { KIT, MODELS } from "./programs.ts";
import { SUPPORT } from "./record.ts";
import { below, type Folder, moved, readSources, subfolder, type Tree } from "./tree.ts";

export const INTERFACE = "tools/machine/interface";

/** The options for guest code. Sojourn's own files are in `home`, and `index` is the "sojourn" module. */
export function compilerOptions(home: string, index: string, kit: string, more: object = {}): object {
  return {
    target: "es2023",
    lib: ["es2023"],
    module: "preserve",
    moduleResolution: "bundler",
    types: [],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    verbatimModuleSyntax: true,
    paths: {
      sojourn: [`${home}/${index}`],
      "sojourn:cpu": [`${home}/${INTERFACE}/cpu.d.ts`],
      "sojourn:hardware": [`${home}/${INTERFACE}/hardware.d.ts`],
      "sojourn:test": [`${home}/${kit}`],
      "sojourn:test/*": [`${home}/${kit.replace(KIT, MODELS)}/*.ts`],
      ...more,
    },
  };
}

export function tsconfigOf({ submission }: Pick<Lab, "submission">): {
  compilerOptions: object;
  include: string[];
} {
  const home = `./${SUPPORT}`;
  return {
    compilerOptions: {
      ...compilerOptions(
        home,
        "sojourn.ts",
        KIT,
        (submission && { "sojourn:submission": [`./${submission}`] }) || {},
      ),
      // The two trees count as one, so the shipped wrappers take their types from the student's system call table.
      rootDirs: [".", home],
    },
    include: ["**/*.ts", `${SUPPORT}/${INTERFACE}/globals.d.ts`],
  };
}

/** The files below `SUPPORT`. */
export function supportOf(shipped: Folder, lab: Pick<Lab, "kernel" | "folder" | "submission">): Tree {
  const base = baseOf(shipped, lab);
  const isHomework = lab.submission !== undefined;
  const index = ["./userland/lib/index.ts", ...(isHomework ? [] : [`../${EXTENSIONS}`])];
  const files = new Map([
    ...readSources(shipped, ["base", INTERFACE]),
    ...aliasFiles(),
    // A student of homework has no kernel, and the library needs one for its types.
    ...(isHomework ? below(base, "kernel") : []),
    ["sojourn.ts", index.map((path) => `export * from "${path}";\n`).join("")],
    ...readSources(subfolder(shipped, "labs"), [KIT, MODELS]),
  ]);
  return new Map([...moved(files, SUPPORT), ...below(base, SUPPORT)]);
}
