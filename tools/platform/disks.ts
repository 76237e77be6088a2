// The machine's read-only disks, served from the host's folders.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../loader/text.ts";
import type { Disk, DiskEntry } from "../machine/interface/hardware.d.ts";
import { builtinPrograms, isInside } from "./files.ts";

const LARGEST_FILE = 16 * 2 ** 20;

export interface DiskFolders {
  /** Where Sojourn is installed. */
  readonly root: string;
  /** The folder to mount at /host. */
  readonly directory: string;
  readonly kernel: string;
  readonly overlay: string | undefined;
}

function failure(code: string): DiskEntry {
  return { kind: "error", code };
}

/** The kernel may be a student's, so the host checks for itself that no `..` or link leads out of `folder`. */
function readBelow(folder: string, path: string, withContents: boolean): DiskEntry {
  try {
    const top = realpathSync(folder);
    const wanted = join(top, path);
    if (!isInside(top, wanted)) return failure("EACCES");
    // Even whether a file exists beyond a link is none of the machine's business.
    let existing = wanted;
    while (!existsSync(existing)) existing = dirname(existing);
    if (!isInside(top, realpathSync(existing))) return failure("EACCES");
    const real = realpathSync(wanted);
    const status = statSync(real);
    if (status.isDirectory())
      return withContents ? { kind: "directory", names: readdirSync(real).sort() } : { kind: "directory" };
    // Reading a device or a named pipe could block the whole machine.
    if (!status.isFile()) return failure("EACCES");
    if (!withContents) return { kind: "file", size: status.size };
    if (status.size > LARGEST_FILE) return failure("EFBIG");
    return { kind: "file", size: status.size, text: decodeText(readFileSync(real)) };
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    return failure(["ENOENT", "ENOTDIR", "EACCES"].includes(code) ? code : "EIO");
  }
}

/** A made-up directory whose entries are files or folders from different places. */
function readAmong(entries: ReadonlyMap<string, string>, path: string, withContents: boolean): DiskEntry {
  const [name, ...rest] = path.split("/").filter((part) => part !== "");
  if (name === undefined) return { kind: "directory", names: [...entries.keys()].sort() };
  const target = entries.get(name);
  if (target === undefined) return failure("ENOENT");
  return readBelow(target, rest.join("/"), withContents);
}

export function readDisk(folders: DiskFolders, disk: Disk, path: string, withContents: boolean): DiskEntry {
  if (disk === "host") return readBelow(folders.directory, path, withContents);
  if (disk === "programs") {
    const programs = builtinPrograms(folders.root, folders.overlay);
    return readAmong(programs, path, withContents);
  }
  const sources = new Map([
    ["base", join(folders.root, "base")],
    ["kernel", folders.kernel],
    ["userland", join(folders.root, "userland")],
  ]);
  return readAmong(sources, path, withContents);
}
