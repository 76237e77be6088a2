// A zip as a folder. Nothing is unpacked to a disk, and a file is inflated only when it is read.
import { type UnzipFileInfo, unzipSync } from "fflate";
import { LoadError } from "../loader/errors.ts";
import { type Folder, pathIn } from "./tree.ts";

export const LARGEST_ZIP = 64 * 2 ** 20;
const MOST_ENTRIES = 10_000;
const LONGEST_PATH = 500;

function partsOf(path: string, zipName: string): string[] {
  // Some archivers on Windows write backslashes.
  const parts = path.split(/[/\\]/).filter((part) => part !== "" && part !== ".");
  if (parts.includes("..") || /^([/\\]|\w:).|\0/.test(path))
    throw new LoadError(`${zipName} has a path that leads out of it: ${path.slice(0, LONGEST_PATH)}`);
  if (path.length > LONGEST_PATH)
    throw new LoadError(`${zipName} has a path of more than ${LONGEST_PATH} characters`);
  return parts;
}

/** `zipName` is for messages. This and the folder's `read` throw a `LoadError` if the zip is damaged. */
export function zipFolder(bytes: Uint8Array, zipName: string): Folder {
  const damaged = new LoadError(`${zipName} cannot be unpacked: it is damaged, is encrypted, or is no zip`);
  const unzip = (filter: (entry: UnzipFileInfo) => boolean): Uint8Array[] => {
    try {
      return Object.values(unzipSync(bytes, { filter }));
    } catch (error) {
      throw error instanceof LoadError ? error : damaged;
    }
  };

  const files = new Map<string, UnzipFileInfo>();
  const folders = new Map([["", new Set<string>()]]);
  let entries = 0;
  unzip((entry) => {
    if (++entries > MOST_ENTRIES || folders.size > MOST_ENTRIES)
      throw new LoadError(`${zipName} has more than ${MOST_ENTRIES} files`);
    const parts = partsOf(entry.name, zipName);
    if (/[/\\]$/.test(entry.name)) return false;
    let path = "";
    for (const part of parts) {
      folders.set(path, (folders.get(path) ?? new Set<string>()).add(part));
      path = pathIn(path, part);
    }
    if (files.has(path)) throw new LoadError(`${zipName} holds ${path} twice`);
    files.set(path, entry);
    return false;
  });

  return {
    name: (path) => pathIn(zipName, path),
    list: (path) => (folders.has(path) ? [...(folders.get(path) ?? [])].sort() : undefined),
    size: (path) => files.get(path)?.originalSize,
    read(path: string): Uint8Array {
      const { name, size = 0, originalSize = 0 } = files.get(path) ?? {};
      // Readers go by the size that is declared. An entry that understates it must not cost more than that allows.
      if (size > 1.1 * originalSize + 100) throw damaged;
      const [content] = unzip((entry) => entry.name === name);
      if (content?.length !== originalSize) throw damaged;
      return content;
    },
  };
}
