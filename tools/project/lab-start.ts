// Makes a lab's project, and makes a whole working folder of it again. Both need the parser.
import { HANDOUT, type Lab } from "../grade/lab.ts";
import { SUPPORT } from "../grade/record.ts";
import { workingFolder } from "../grade/start.ts";
import type { Folder, Tree } from "../grade/tree.ts";

/** These can be made again from the lab, so a project does not store them. */
function isSupport(path: string): boolean {
  return path === HANDOUT || path === "tsconfig.json" || path.startsWith(`${SUPPORT}/`);
}

export function startLab(shipped: Folder, lab: Lab): Tree {
  return new Map([...workingFolder(shipped, lab)].filter(([path]) => !isSupport(path)));
}

/** With the handout and the types for an editor, so that the work can go on at a terminal. */
export function withSupport(shipped: Folder, lab: Lab, files: Tree, carriesLab: boolean): Tree {
  return new Map([
    ...[...workingFolder(shipped, lab, carriesLab)].filter(([path]) => isSupport(path)),
    ...files,
  ]);
}
