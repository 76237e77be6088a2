// What each mounted file system provides.
import { fileError } from "../errors.ts";
import type { OpenFile, OpenMode } from "./file.ts";

export interface Status {
  readonly kind: "file" | "directory";
  /** In bytes on the host's disks, in characters in memory, and 0 for a file that is made as it is read. */
  readonly size: number;
}

/**
 * Paths are absolute, include the mount point, and have no `.` or `..` in them. Methods are called with the
 * kernel lock held and throw a `SystemCallError` on failure. A file system is read-only unless it overrides the last three.
 */
export abstract class FileSystem {
  abstract stat(path: string): Status;
  /** `path` is known to be a directory. */
  abstract list(path: string): string[];
  /** `path` is known to be a file. */
  abstract read(path: string): string;

  /** A device is no text that can be read whole, so its driver opens it. */
  openDevice(_path: string, _mode: OpenMode): OpenFile | undefined {
    return undefined;
  }

  openForWriting(path: string, _append: boolean): OpenFile {
    throw fileError("EROFS", path);
  }

  makeDirectory(path: string): void {
    throw fileError("EROFS", path);
  }

  remove(path: string): void {
    throw fileError("EROFS", path);
  }
}
