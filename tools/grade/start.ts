// What `lab start` puts in a working folder.
import { LoadError } from "../loader/errors.ts";
import { EXTENSIONS } from "../system/overlay.ts";
import { supportOf, tsconfigOf } from "./editor.ts";
import { applyEdits } from "./edits/apply.ts";
import { parseEdits } from "./edits/format.ts";
import { kernelOf, OWN_KERNEL } from "./kernels.ts";
import { filesForGrading, HANDOUT, type Lab, readLabFile, withoutHiddenTests } from "./lab.ts";
import { isHidden } from "./manifest.ts";
import { INTERFACE_VERSIONS, LAB_FILE, LAB_FORMAT, LAB_VERSION, type LabRecord, SUPPORT } from "./record.ts";
import { asJson, type Folder, moved, readSources, type Tree } from "./tree.ts";

const EDITS = "starter.edits";
const RUBRIC = "<!-- rubric -->";
/** Where a working folder has its copy of a lab that Sojourn does not ship. */
export const LAB_COPY = `${SUPPORT}/lab`;

const NO_EXTENSIONS = `// Whatever this file exports, programs can import from "sojourn". Wrappers of new system calls go here.
export {};
`;
const NOTICE =
  "These are copies, for your editor and for trying the tests. Changing them changes no grade.\n";

/** What a student begins with: the one file of a homework, or else a kernel and an overlay. */
export function starterOf(shipped: Folder, lab: Lab): Tree {
  const { folder, submission } = lab;
  if (submission !== undefined) return new Map([[submission, readLabFile(folder, submission)]]);
  const base = new Map([[EXTENSIONS, NO_EXTENSIONS], ...kernelOf(shipped, lab)]);
  if (lab.kernel === OWN_KERNEL) return base;
  return applyEdits(base, parseEdits(readLabFile(folder, EDITS), folder.name(EDITS)));
}

/** The files of the lab's own folder that `starterOf` reads. */
export function starterFiles({ folder, submission, kernel }: Lab): Tree {
  if (kernel === OWN_KERNEL) return readSources(folder, [OWN_KERNEL, `${OWN_KERNEL}/${SUPPORT}`]);
  const name = submission ?? EDITS;
  return new Map([[name, readLabFile(folder, name)]]);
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

/** A lab's folder as students may have it. Only these files are named, so no solution or hidden test is among them. */
export function publicFiles(lab: Lab): Tree {
  const open = withoutHiddenTests(lab);
  if (open.tests.length === 0)
    throw new LoadError(`${lab.folder.name("")}: every test is hidden, and students need at least one`);
  return new Map([...filesForGrading(open), ...starterFiles(open), [HANDOUT, handoutOf(lab)]]);
}

/** With `carriesLab` the folder has the lab's public tests, for a student who has not installed it. */
export function workingFolder(shipped: Folder, lab: Lab, carriesLab = false): Tree {
  const record: LabRecord = {
    format: LAB_FORMAT,
    version: LAB_VERSION,
    lab: lab.name,
    interfaces: INTERFACE_VERSIONS,
    kernel: lab.kernel,
    submission: lab.submission,
  };
  const visible = withoutHiddenTests(lab);
  return new Map([
    ...starterOf(shipped, lab),
    [HANDOUT, handoutOf(lab)],
    ["tsconfig.json", asJson(tsconfigOf(lab))],
    ...supportOf(shipped, lab),
    [`${SUPPORT}/README.md`, NOTICE],
    ...(carriesLab && visible.tests.length > 0 ? moved(filesForGrading(visible), LAB_COPY) : []),
    [LAB_FILE, asJson(record)],
  ]);
}
