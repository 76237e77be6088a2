// What students are given of a lab: its handout, its starter and its public tests.
import { LoadError } from "../loader/errors.ts";
import { OWN_KERNEL } from "./kernels.ts";
import { filesForGrading, HANDOUT, type Lab, readLabFile, withoutHiddenTests } from "./lab.ts";
import { isHidden } from "./manifest.ts";
import { SUPPORT } from "./record.ts";
import { readSources, type Tree } from "./tree.ts";

export const EDITS = "starter.edits";
const RUBRIC = "<!-- rubric -->";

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
