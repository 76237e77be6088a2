// Decides by which lab each submission is graded.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { filesForGrading, type Lab, MANIFEST, readLab, withoutHiddenTests } from "../../grade/lab.ts";
import { LAB_COPY } from "../../grade/start.ts";
import { findWork, type Submission } from "../../grade/submission.ts";
import { LoadError } from "../../loader/errors.ts";
import { isInside } from "../../platform/files.ts";
import { explanationOf, hostFolder } from "../../platform/folders.ts";
import { root } from "../../platform/installation.ts";
import { findLabFolder, readLabRecord } from "../../platform/lab-folder.ts";
import { findLab, installedLabs } from "../../platform/labs.ts";

/**
 * A student's folder may carry a copy of its lab, which the student could change. So the copy counts only for someone
 * who stands in that folder and grades it, only if no lab of its name is installed, and the report says so.
 */
export class SubmissionReader {
  private readonly installed = installedLabs(root);
  /** The lab folder that the user stands in, if all that is graded lies inside it. */
  private readonly here: string | undefined;
  private readonly copy: Lab | undefined;
  private readonly known: readonly Lab[];
  private readonly required: Lab | undefined;

  /** `labName` is that of `--lab`. */
  constructor(dirs: readonly string[], labName: string | undefined) {
    const here = findLabFolder(".");
    this.here = here !== undefined && dirs.every((dir) => isInside(here, resolve(dir))) ? here : undefined;
    const copy = this.here && join(this.here, LAB_COPY);
    // A damaged copy is no reason to fail someone who has named the real lab.
    const isNeeded =
      labName === undefined ||
      (!this.installed.some(({ name }) => name === labName) && !existsSync(join(labName, MANIFEST)));
    this.copy = copy && isNeeded && existsSync(join(copy, MANIFEST)) ? readLab(hostFolder(copy)) : undefined;
    this.known = [...this.installed, ...(this.copy ? [this.copy] : [])];
    this.required = labName === undefined ? undefined : findLab(root, labName, this.known);
  }

  private labFor(dir: string, recorded: string | undefined): Lab {
    const { required, here } = this;
    if (required && recorded !== undefined && required.name !== recorded)
      throw new LoadError(`${dir} is a folder of the lab "${recorded}", not of "${required.name}"`);
    if (required) return required;
    const name = recorded ?? (here && readLabRecord(here).lab);
    if (name === undefined)
      throw new LoadError(`${dir} is a file, which does not name its lab. Give that with --lab`);
    const lab = this.known.find((candidate) => candidate.name === name);
    if (lab) return lab;
    throw new LoadError(
      `${dir} is a folder of the lab "${name}", which is not installed. Give the lab's own folder with --lab`,
    );
  }

  read(dir: string): Submission {
    let lab = this.required;
    try {
      const choose = (name: string | undefined): Lab => {
        lab = this.labFor(dir, name);
        return lab;
      };
      return { dir, ...findWork(hostFolder(dir), this.required, choose) };
    } catch (error) {
      return { dir, lab, error: explanationOf(error) };
    }
  }

  /** What the reader of a report must know about the lab that was used. */
  noteOn({ lab }: Submission): string | undefined {
    const { copy } = this;
    if (copy === undefined || lab?.name !== copy.name) return undefined;
    if (lab === copy) return `The tests were this folder's own copy of the public ones, in ${LAB_COPY}.`;
    const contents = (one: Lab): string => JSON.stringify([...filesForGrading(withoutHiddenTests(one))]);
    return contents(lab) === contents(copy)
      ? undefined
      : `The tests were those of the installed ${lab.name}. This folder's own differ: for them, add --lab ${LAB_COPY}`;
  }
}
