// What `lab start` puts in a working folder.
import { join } from "node:path";
import {
  INTERFACE_VERSIONS,
  LAB_FILE,
  LAB_FORMAT,
  LAB_VERSION,
  type LabRecord,
} from "../platform/lab-folder.ts";
import { aliasFiles, EXTENSIONS } from "../system/overlay.ts";
import { applyEdits } from "./edits/apply.ts";
import { parseEdits } from "./edits/format.ts";
import { baseOf, kernelOf, SUPPORT } from "./kernels.ts";
import { HANDOUT, type Lab, readLabFile, STARTER } from "./lab.ts";
import { isHidden } from "./manifest.ts";
import { readKit } from "./programs.ts";
import { moved, readSources, type Tree } from "./tree.ts";

const INTERFACE = "tools/machine/interface";
const RUBRIC = "<!-- rubric -->";

const NO_EXTENSIONS = `// Whatever this file exports, programs can import from "sojourn". Wrappers of new system calls go here.
export {};
`;

const TSCONFIG = {
  compilerOptions: {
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
    // The two trees count as one, so the shipped wrappers take their types from the student's system call table.
    rootDirs: [".", `./${SUPPORT}`],
    paths: {
      sojourn: [`./${SUPPORT}/sojourn.ts`],
      "sojourn:cpu": [`./${SUPPORT}/${INTERFACE}/cpu.d.ts`],
      "sojourn:hardware": [`./${SUPPORT}/${INTERFACE}/hardware.d.ts`],
      "sojourn:test": [`./${SUPPORT}/kit.ts`],
    },
  },
  include: ["**/*.ts", `${SUPPORT}/${INTERFACE}/globals.d.ts`],
};

export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** The kernel and the overlay that a student begins with. */
export function starterOf(root: string, lab: Lab): Tree {
  const shipped = new Map([...kernelOf(root, lab), [EXTENSIONS, NO_EXTENSIONS]]);
  return applyEdits(shipped, parseEdits(readLabFile(lab.folder, STARTER), join(lab.folder, STARTER)));
}

function rubricOf({ tests }: Lab): string {
  const rows = tests
    .filter((test) => !isHidden(test))
    .map(({ name, points, title }) => `| \`${name}\` | ${points} | ${title} |`);
  const hidden = tests.filter(isHidden).reduce((sum, { points }) => sum + points, 0);
  if (hidden > 0) rows.push(`| hidden tests | ${hidden} | |`);
  return ["| test | points | passes if |", "| --- | --- | --- |", ...rows].join("\n");
}

export function handoutOf(lab: Lab): string {
  return readLabFile(lab.folder, HANDOUT).replace(RUBRIC, () => rubricOf(lab));
}

export function workingFolder(root: string, lab: Lab): Tree {
  const record: LabRecord = {
    format: LAB_FORMAT,
    version: LAB_VERSION,
    lab: lab.name,
    interfaces: INTERFACE_VERSIONS,
  };
  const support = new Map([
    ...readSources(root, ["base", INTERFACE]),
    ...aliasFiles(),
    ["sojourn.ts", `export * from "./userland/lib/index.ts";\nexport * from "../${EXTENSIONS}";\n`],
    ["kit.ts", readKit(root)],
    [
      "README.md",
      "These copies are for your editor. Sojourn never reads them, so changing them has no effect.\n",
    ],
  ]);
  return new Map([
    ...starterOf(root, lab),
    [HANDOUT, handoutOf(lab)],
    ["tsconfig.json", asJson(TSCONFIG)],
    ...moved(support, SUPPORT),
    ...[...baseOf(root, lab)].filter(([path]) => path.startsWith(SUPPORT)),
    [LAB_FILE, asJson(record)],
  ]);
}
