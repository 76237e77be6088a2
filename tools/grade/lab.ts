// Reads a lab's own folder. The shipped labs have the same format as an instructor's.
import { LoadError } from "../loader/errors.ts";
import { isHidden, type Manifest, parseManifest } from "./manifest.ts";
import { asJson, type Folder, readSources, readText, type Tree } from "./tree.ts";

export const MANIFEST = "lab.json";
export const HANDOUT = "handout.md";

export interface Lab extends Manifest {
  readonly folder: Folder;
  /** The guest code of its tests, from tests/ and hidden/. */
  readonly programs: Tree;
}

export function readLabFile(folder: Folder, name: string): string {
  const text = readText(folder, name);
  if (text === undefined) throw new LoadError(`${folder.name("")} is not a lab: it has no readable ${name}`);
  return text;
}

export function readLab(folder: Folder): Lab {
  const path = folder.name(MANIFEST);
  const manifest = parseManifest(readLabFile(folder, MANIFEST), path);
  const programs = readSources(folder, ["tests", "hidden"]);
  const lost = manifest.tests.find(({ program }) => !programs.has(program));
  if (lost) throw new LoadError(`${path}: the test ${lost.name} needs ${lost.program}, which is not there`);
  return { ...manifest, folder, programs };
}

/** The files from which `readLab` makes the same lab again. They are all that grading needs. */
export function filesForGrading({ folder, programs, ...manifest }: Lab): Tree {
  return new Map([[MANIFEST, asJson(manifest)], ...programs]);
}

export function withoutHiddenTests(lab: Lab): Lab {
  return {
    ...lab,
    tests: lab.tests.filter((test) => !isHidden(test)),
    programs: new Map([...lab.programs].filter(([path]) => !path.startsWith("hidden/"))),
  };
}
