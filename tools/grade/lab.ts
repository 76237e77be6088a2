// Finds and reads labs. The shipped ones have the same format as an instructor's own.
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { nearest } from "../../base/text/spelling.ts";
import { LoadError } from "../loader/errors.ts";
import { readText } from "../platform/files.ts";
import { type Manifest, parseManifest } from "./manifest.ts";
import { readSources, type Tree } from "./tree.ts";

export const MANIFEST = "lab.json";
export const HANDOUT = "handout.md";
export const STARTER = "starter.edits";

export interface Lab extends Manifest {
  readonly folder: string;
  /** The guest code of its tests, from tests/ and hidden/. */
  readonly programs: Tree;
}

export function readLabFile(folder: string, name: string): string {
  const text = readText(join(folder, name));
  if (text === undefined) throw new LoadError(`${folder} is not a lab: it has no readable ${name}`);
  return text;
}

function readLab(folder: string): Lab {
  const path = join(folder, MANIFEST);
  const manifest = parseManifest(readLabFile(folder, MANIFEST), path);
  const programs = readSources(folder, ["tests", "hidden"]);
  const lost = manifest.tests.find(({ program }) => !programs.has(program));
  if (lost) throw new LoadError(`${path}: the test ${lost.name} needs ${lost.program}, which is not there`);
  return { ...manifest, folder, programs };
}

function labsIn(folder: string): Lab[] {
  return (existsSync(folder) ? readdirSync(folder).sort() : [])
    .filter((name) => existsSync(join(folder, name, MANIFEST)))
    .map((name) => readLab(join(folder, name)));
}

/** The labs in the folders that SOJOURN_LABS lists, and then the shipped ones. The first of a name counts. */
export function installedLabs(root: string): Lab[] {
  const own = (process.env.SOJOURN_LABS ?? "").split(delimiter).filter((folder) => folder !== "");
  return [...own, join(root, "labs")]
    .flatMap(labsIn)
    .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
    .sort((left, right) => left.difficulty - right.difficulty);
}

/** `name` is an installed lab's, or else the path of a lab's folder. */
export function findLab(root: string, name: string): Lab {
  const labs = installedLabs(root);
  const installed = labs.find((lab) => lab.name === name);
  if (installed) return installed;
  if (existsSync(name)) return readLab(name);
  const names = labs.map((lab) => lab.name);
  const guess = nearest(name, names);
  const advice = guess ? `Did you mean ${guess}?` : `The labs are: ${names.join(", ")}`;
  throw new LoadError(`${name}: there is no such lab or folder. ${advice}`);
}
