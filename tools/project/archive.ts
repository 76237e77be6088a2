// Reads a project out of a folder or a zip, and writes one as a zip.
import { strToU8, zipSync } from "fflate";
import { LAB_FILE } from "../grade/record.ts";
import { type Folder, moved, pathIn, subfolder, type Tree, textOf } from "../grade/tree.ts";
import { LARGEST_ZIP, zipFolder } from "../grade/zip.ts";
import { LoadError } from "../loader/errors.ts";
import { LARGEST_FILE, LARGEST_PROJECT, MOST_FILES, objectionToName, objectionToPath } from "./paths.ts";

/** How many names are looked at, in a folder that may be a whole home directory. */
const MOST_NAMES = 20_000;

export interface Contents {
  readonly files: Tree;
  /** False if there was no room for some of the text files. */
  readonly isWhole: boolean;
}

/** The files that a project can hold, the shallowest first. */
export function readProject(folder: Folder): Contents {
  const files = new Map<string, string>();
  const paths = [""];
  let [room, isWhole] = [LARGEST_PROJECT, true];
  for (const path of paths) {
    const size = folder.size(path);
    if (size === undefined) {
      const names = (folder.list(path) ?? []).filter((name) => objectionToName(name) === undefined);
      if (paths.length + names.length > MOST_NAMES) isWhole = false;
      else for (const name of names) paths.push(pathIn(path, name));
    } else if (objectionToPath(path) === undefined) {
      if (size > Math.min(LARGEST_FILE, room) || files.size === MOST_FILES) isWhole = false;
      else {
        room -= size;
        files.set(path, textOf(folder.read(path)));
      }
    }
  }
  return { files, isWhole };
}

/** Throws a `LoadError`. An archiver or a course site may have put folders around the project. */
export function unzipProject(bytes: Uint8Array, name: string): Tree {
  if (bytes.length > LARGEST_ZIP) throw new LoadError(`${name} is larger than ${LARGEST_ZIP / 2 ** 20} MiB`);
  let folder = zipFolder(bytes, name);
  for (;;) {
    const [only, ...rest] = (folder.list("") ?? []).filter((one) => objectionToName(one) === undefined);
    if (only === undefined || rest.length > 0 || !folder.list(only) || /^(kernel|userland)$/.test(only))
      break;
    folder = subfolder(folder, only);
  }
  const { files, isWhole } = readProject(folder);
  if (!isWhole)
    throw new LoadError(
      `${name} is too large. A project has at most ${MOST_FILES} files, of 1 MiB each and 8 MiB in all`,
    );
  if (files.size === 0) throw new LoadError(`${name} has no .ts, .js, .csv, .txt or .md file`);
  const records = [...files.keys()].filter((path) => path.endsWith(`/${LAB_FILE}`));
  if (!files.has(LAB_FILE) && records.length > 0)
    throw new LoadError(
      `${name} holds a lab among other things, in ${records[0].slice(0, -LAB_FILE.length)}. Zip that folder alone`,
    );
  return files;
}

/** It unpacks to one folder of that name. */
export function zipProject(files: Tree, name: string): Uint8Array {
  return zipSync(Object.fromEntries(moved(files, name).map(([path, text]) => [path, strToU8(text)])));
}
