// A read-only disk of the machine's, as a file system.
import { type Disk, type DiskEntry, readDisk } from "sojourn:hardware";
import { type ErrorCode, fileError } from "../errors.ts";
import { FileSystem, type Status } from "./file-system.ts";

export class DiskFileSystem extends FileSystem {
  constructor(
    private readonly disk: Disk,
    private readonly mountPoint: string,
  ) {
    super();
  }

  private fetch(path: string, withContents: boolean): Exclude<DiskEntry, { kind: "error" }> {
    const entry = readDisk(this.disk, path.slice(this.mountPoint.length), withContents);
    if (entry.kind === "error") throw fileError(entry.code as ErrorCode, path);
    return entry;
  }

  stat(path: string): Status {
    const entry = this.fetch(path, false);
    return { kind: entry.kind, size: entry.kind === "file" ? entry.size : 0 };
  }

  list(path: string): string[] {
    const entry = this.fetch(path, true);
    return (entry.kind === "directory" && entry.names) || [];
  }

  read(path: string): string {
    const entry = this.fetch(path, true);
    return (entry.kind === "file" && entry.text) || "";
  }
}
