// Finds a student's work in what was handed in: a folder, a zip or one file, wrapped as course sites wrap them.
// Nothing in it is trusted. It may name its lab, but cannot supply one.
import { LoadError } from "../loader/errors.ts";
import type { Lab } from "./lab.ts";
import { LAB_FILE, type LabRecord, parseLabRecord } from "./record.ts";
import {
  type Folder,
  isSource,
  moved,
  pathIn,
  readSources,
  readText,
  subfolder,
  type Tree,
  visibleNames,
} from "./tree.ts";
import { LARGEST_ZIP, zipFolder } from "./zip.ts";

/** How far down the work may lie, and how many names are looked at on the way. */
const DEEPEST = 6;
const MOST_NAMES = 10_000;
const MOST_LISTED = 3;

export interface Work {
  readonly lab: Lab;
  /** The one file of a homework, under the lab's name for it, or else kernel/ and userland/. */
  readonly work: Tree;
  readonly record?: LabRecord;
  /** The homework was handed in as JavaScript. */
  readonly isUntyped?: boolean;
}

export type Submission = { readonly dir: string } & (
  | Work
  | { readonly lab: Lab | undefined; readonly error: string }
);

/** The lab for a submission whose record has this name, or which has none. Throws a `LoadError` if there is none. */
export type ChooseLab = (name: string | undefined) => Lab;

/** The shallowest file that `accepts` takes, by its path in lower case. Two of them are an error: which is meant? */
function findFile(folder: Folder, accepts: (path: string) => boolean): string | undefined {
  let level = [""];
  let names = 0;
  for (let depth = 0; depth < DEEPEST && level.length > 0; depth++) {
    level = level.flatMap((path) => {
      const inside = visibleNames(folder, path);
      names += inside.length;
      if (names > MOST_NAMES) throw new LoadError(`${folder.name("")} has more than ${MOST_NAMES} files`);
      return inside.map((name) => pathIn(path, name));
    });
    const found = level.filter(
      (path) => accepts(`/${path.toLowerCase()}`) && folder.size(path) !== undefined,
    );
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const list = found.slice(0, MOST_LISTED).join(", ") + (found.length > MOST_LISTED ? ", ..." : "");
      throw new LoadError(
        `${folder.name("")} holds ${found.length} submissions, so name the one to grade: ${list}`,
      );
    }
  }
  return undefined;
}

function findNamed(folder: Folder, name: string): string | undefined {
  return findFile(folder, (path) => path.endsWith(`/${name.toLowerCase()}`));
}

/** The folder in which `path` ends with `name`. */
function holderOf(folder: Folder, path: string, name: string): Folder {
  return subfolder(folder, path.slice(0, -name.length).replace(/\/$/, ""));
}

function openZip(folder: Folder, path: string): Folder {
  if ((folder.size(path) ?? 0) > LARGEST_ZIP)
    throw new LoadError(`${folder.name(path)} is larger than ${LARGEST_ZIP / 2 ** 20} MiB`);
  return zipFolder(folder.read(path), folder.name(path));
}

/** kernel/ and userland/, in whatever case they are spelt. */
export function readKernelWork(folder: Folder): Tree {
  const names = visibleNames(folder, "");
  const files = ["kernel", "userland"].flatMap((wanted) => {
    const name = names.includes(wanted) ? wanted : names.find((other) => other.toLowerCase() === wanted);
    return name === undefined ? [] : moved(readSources(subfolder(folder, name), [""]), wanted);
  });
  return new Map(files);
}

function homework(lab: Lab, folder: Folder, path: string): Work {
  if (lab.submission === undefined)
    throw new LoadError(
      `${folder.name(path)} is one file, but the lab "${lab.name}" takes a folder or a zip`,
    );
  const work = new Map([[lab.submission, readText(folder, path) ?? ""]]);
  return { lab, work, isUntyped: /\.m?js$/i.test(path) };
}

/** Undefined if the folder has nothing that could be the lab's work. */
function workIn(folder: Folder, lab: Lab): Work | undefined {
  if (lab.submission !== undefined) {
    const path = findNamed(folder, lab.submission) ?? findFile(folder, isSource);
    return path === undefined ? undefined : homework(lab, folder, path);
  }
  const main = findNamed(folder, "kernel/main.ts");
  return main === undefined
    ? undefined
    : { lab, work: readKernelWork(holderOf(folder, main, "kernel/main.ts")) };
}

function searchFolder(folder: Folder, required: Lab | undefined, choose: ChooseLab, zipsLeft: number): Work {
  const path = findNamed(folder, LAB_FILE);
  if (path !== undefined) {
    const record = parseLabRecord(readText(folder, path), folder.name(path));
    const [lab, home] = [choose(record.lab), holderOf(folder, path, LAB_FILE)];
    const found = workIn(home, lab);
    if (found) return { ...found, record };
    throw new LoadError(`${home.name("")} has no ${lab.submission ?? "kernel/main.ts"}`);
  }
  if (folder.list("")?.includes(LAB_FILE))
    throw new LoadError(`${folder.name(LAB_FILE)} is no file, or is a link that leads out of the folder`);
  const found = required && workIn(folder, required);
  if (found) return found;
  // A course site gives each student a folder, and puts what they uploaded inside it.
  const zip = zipsLeft > 0 ? findFile(folder, (name) => name.endsWith(".zip")) : undefined;
  if (zip !== undefined) return searchFolder(openZip(folder, zip), required, choose, zipsLeft - 1);
  const other = required ? `, and no ${required.submission ?? "kernel/main.ts"}` : "";
  throw new LoadError(`${folder.name("")} is not a lab folder: it has no ${LAB_FILE}${other}`);
}

/** `upload` is a folder, or at its path "" a file. `required` is the lab that was asked for. Throws a `LoadError`. */
export function findWork(upload: Folder, required: Lab | undefined, choose: ChooseLab): Work {
  if (upload.list("") !== undefined) return searchFolder(upload, required, choose, 2);
  const name = upload.name("");
  const size = upload.size("");
  if (size === undefined) throw new LoadError(`${name}: there is no such folder or file`);
  if (/\.zip$/i.test(name)) return searchFolder(openZip(upload, ""), required, choose, 1);
  return { ...homework(choose(undefined), upload, ""), isUntyped: /\.m?js$/i.test(name) };
}
