// What `lab start` puts in a working folder.
import { EXTENSIONS } from "../system/overlay.ts";
import { supportOf, tsconfigOf } from "./editor.ts";
import { applyEdits } from "./edits/apply.ts";
import { parseEdits } from "./edits/format.ts";
import { EDITS, handoutOf } from "./handout.ts";
import { kernelOf, OWN_KERNEL } from "./kernels.ts";
import { filesForGrading, HANDOUT, type Lab, readLabFile, withoutHiddenTests } from "./lab.ts";
import { INTERFACE_VERSIONS, LAB_FILE, LAB_FORMAT, LAB_VERSION, type LabRecord, SUPPORT } from "./record.ts";
import { asJson, type Folder, moved, type Tree } from "./tree.ts";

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
