// Reads the solutions of a kernel lab, which only the source repository has.
//
// test/labs/solutions/NAME.edits begins with the edits that make the reference: of the starter, or if the lab's answer
// is public, of the lab's own kernel. Then come edits of the reference, each group under one of these headings:
//   ### wrong TEST: what is wrong with it      TEST must catch it
//   ### rare TEST: what is wrong with it       few schedules show it, and the checker of TEST must find one
//   ### right: how it differs                  it must get full marks
import { applyEdits } from "../grade/edits/apply.ts";
import { parseEdits } from "../grade/edits/format.ts";
import { kernelOf } from "../grade/kernels.ts";
import type { Lab } from "../grade/lab.ts";
import { starterOf } from "../grade/start.ts";
import { type Folder, readText, type Tree } from "../grade/tree.ts";

export interface Variant {
  readonly kind: string;
  readonly test: string;
  readonly title: string;
  work(): Tree;
}

export interface Solutions {
  readonly lab: Lab;
  readonly starter: Tree;
  readonly reference: Tree;
  readonly variants: readonly Variant[];
}

export function readSolutions(repository: Folder, lab: Lab): Solutions {
  const path = `test/labs/solutions/${lab.name}.edits`;
  const [first, ...groups] = (readText(repository, path) ?? "").split(/^### /m);
  const starter = starterOf(repository, lab);
  const base = new Map([...starter, ...(lab.publicAnswer ? kernelOf(repository, lab) : [])]);
  const reference = applyEdits(base, parseEdits(first, path));
  const variants = groups.map((group): Variant => {
    const [, kind, test, title] = /^(\w+) ?(\S*): (.*)/.exec(group) ?? [];
    return { kind, test, title, work: () => applyEdits(reference, parseEdits(group, `${path}, "${title}"`)) };
  });
  return { lab, starter, reference, variants };
}
