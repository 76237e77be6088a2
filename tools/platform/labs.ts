// Finds labs on the host.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { nearest } from "../../base/text/spelling.ts";
import { type Lab, MANIFEST, readLab } from "../grade/lab.ts";
import { LoadError } from "../loader/errors.ts";
import { hostFolder } from "./folders.ts";

function labsIn(folder: string): Lab[] {
  return (hostFolder(folder).list("") ?? [])
    .filter((name) => existsSync(join(folder, name, MANIFEST)))
    .map((name) => readLab(hostFolder(join(folder, name), true)));
}

export function shippedLabs(root: string): Lab[] {
  return labsIn(join(root, "labs"));
}

/** The labs in the folders that SOJOURN_LABS lists, and then the shipped ones. The first of a name counts. */
export function installedLabs(root: string): Lab[] {
  const own = (process.env.SOJOURN_LABS ?? "").split(delimiter).filter((folder) => folder !== "");
  return [...own.flatMap(labsIn), ...shippedLabs(root)]
    .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
    .sort((left, right) => left.difficulty - right.difficulty);
}

/** `name` is that of one of `labs`, or else the path of a lab's folder. */
export function findLab(root: string, name: string, labs: readonly Lab[] = installedLabs(root)): Lab {
  const known = labs.find((lab) => lab.name === name);
  if (known) return known;
  if (existsSync(name)) return readLab(hostFolder(name, true));
  const names = labs.map((lab) => lab.name);
  const guess = nearest(name, names);
  const advice = guess ? `Did you mean ${guess}?` : `The labs are: ${names.join(", ")}`;
  throw new LoadError(`${name}: there is no such lab or folder. ${advice}`);
}

export function isShipped(root: string, lab: Lab): boolean {
  return lab.folder.name("") === join(root, "labs", lab.name);
}
