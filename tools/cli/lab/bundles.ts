// What `lab export` writes. Sojourn is on no registry, so each bundle carries the part of it that grades.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type Zippable, zipSync } from "fflate";
import { optionalDependencies, version } from "../../../package.json";
import { INTERFACE } from "../../grade/editor.ts";
import { publicFiles, starterFiles } from "../../grade/handout.ts";
import { FROZEN_KERNEL } from "../../grade/kernels.ts";
import { filesForGrading, type Lab, readLabFile } from "../../grade/lab.ts";
import { KIT, MODELS } from "../../grade/programs.ts";
import { workingFolder } from "../../grade/start.ts";
import { asJson, moved } from "../../grade/tree.ts";
import { portable } from "../../platform/files.ts";
import { hostFolder } from "../../platform/folders.ts";

type Files = [string, string | Uint8Array][];

/** All that `lab grade` reads. */
const GRADER = [
  ...["sojourn", "main", "lab", "lab-worker"].map((name) => `dist/${name}.cjs`),
  "base",
  "kernel",
  "userland",
  INTERFACE,
  FROZEN_KERNEL,
  "tools/runtime/prelude",
  `labs/${KIT}`,
  `labs/${MODELS}`,
  "LICENSE",
  "dist/licences.txt",
];
const PARSER = "oxc-parser";
/** The parser's native half on Gradescope's machines. */
const BINDING = "@oxc-parser/binding-linux-x64-gnu";
/** Fixed, so that exporting twice gives the same bytes. */
const FILE_TIME = new Date(2000, 0, 1);
const UNIX = 3;

function filesBelow(base: string, path: string): Files {
  const whole = join(base, path);
  if (!statSync(whole).isDirectory()) return [[portable(path), readFileSync(whole)]];
  return readdirSync(whole)
    .sort()
    .flatMap((name) => filesBelow(base, join(path, name)));
}

function packageFolder(root: string, name: string): string | undefined {
  const places = createRequire(join(root, "package.json")).resolve.paths(name) ?? [];
  return places.map((place) => join(place, name)).find((folder) => existsSync(folder));
}

function graderFiles(root: string): Files {
  const parser = JSON.parse(readLabFile(hostFolder(packageFolder(root, PARSER) ?? PARSER), "package.json"));
  const description = {
    name: "sojourn-grader",
    version,
    private: true,
    dependencies: { [PARSER]: parser.version },
    optionalDependencies: { typescript: optionalDependencies.typescript },
  };
  return moved(
    [...GRADER.flatMap((path) => filesBelow(root, path)), ["package.json", asJson(description)]],
    "sojourn",
  );
}

/** The parser, if this installation has the one that Gradescope needs. Otherwise setup.sh fetches it. */
function parserFiles(root: string): Files {
  if (packageFolder(root, BINDING) === undefined) return [];
  return [PARSER, BINDING].flatMap((name) =>
    moved(filesBelow(packageFolder(root, name) ?? name, ""), `sojourn/node_modules/${name}`),
  );
}

function zipped(files: Files): Uint8Array {
  const entries = files.map(([path, content]): [string, Zippable[string]] => {
    const bytes = Buffer.from(content);
    const mode = bytes.subarray(0, 2).toString() === "#!" ? 0o100755 : 0o100644;
    return [path, [bytes, { os: UNIX, attrs: mode * 2 ** 16 }]];
  });
  return zipSync(Object.fromEntries(entries), { mtime: FILE_TIME });
}

/** `seed` goes only into Gradescope's bundle, since students can read the others. */
export function exportedFiles(root: string, lab: Lab, seed: number): Files {
  const template = (name: string): string =>
    readLabFile(hostFolder(join(root, "tools/cli/lab/templates")), name)
      .replaceAll("@SEED@", String(seed))
      .replaceAll("@LAB@", lab.name);
  const grader = graderFiles(root);
  // The lab is installed in the grader, so the commands that a report gives name it and no path.
  const installed = `sojourn/labs/${lab.name}`;
  const visible: Files = [...publicFiles(lab)];
  const publicGrader = zipped([...grader, ...moved(visible, installed)]);
  const autograder: Files = [
    ["setup.sh", template("setup.sh")],
    ["run_autograder", template("run_autograder")],
    ...grader,
    ...parserFiles(root),
    ...moved([...filesForGrading(lab), ...starterFiles(lab)], installed),
  ];
  const repository: Files = [
    ...workingFolder(hostFolder(root), lab, true),
    [".github/workflows/classroom.yml", template("classroom.yml")],
    [".github/grader.zip", publicGrader],
  ];
  return [
    ["autograder.zip", zipped(autograder)],
    ...moved(repository, "classroom"),
    ["classroom50/autograder.py", template("autograder.py")],
    ["classroom50/grader.zip", publicGrader],
    ...moved(visible, "lab"),
  ];
}
