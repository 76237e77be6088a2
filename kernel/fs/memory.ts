// A file system in the kernel's memory. It is gone when the power goes off.
import { fileError } from "../errors.ts";
import { Appender, type OpenFile } from "./file.ts";
import { FileSystem, type Status } from "./file-system.ts";

/** For all files together, in characters. */
const CAPACITY = 16 * 2 ** 20;
const MOST_ENTRIES = 4096;

interface Entry {
  readonly kind: Status["kind"];
  text: string;
}

function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/"));
}

export class MemoryFileSystem extends FileSystem {
  /** By whole path. */
  private readonly entries = new Map<string, Entry>();
  private used = 0;

  constructor(private readonly mountPoint: string) {
    super();
    this.entries.set(mountPoint, { kind: "directory", text: "" });
  }

  private find(path: string): Entry {
    const entry = this.entries.get(path);
    if (entry === undefined) throw fileError("ENOENT", path);
    return entry;
  }

  private create(path: string, kind: Status["kind"]): Entry {
    if (this.find(parentOf(path)).kind !== "directory") throw fileError("ENOTDIR", parentOf(path));
    if (this.entries.size >= MOST_ENTRIES) throw fileError("ENOSPC", path);
    this.entries.set(path, { kind, text: "" });
    return this.find(path);
  }

  private truncate(entry: Entry): void {
    this.used -= entry.text.length;
    entry.text = "";
  }

  stat(path: string): Status {
    const { kind, text } = this.find(path);
    return { kind, size: text.length };
  }

  list(path: string): string[] {
    const children = [...this.entries.keys()].filter((other) => parentOf(other) === path);
    return children.map((child) => child.slice(path.length + 1));
  }

  read(path: string): string {
    return this.find(path).text;
  }

  override openForWriting(path: string, append: boolean): OpenFile {
    const entry = this.entries.get(path) ?? this.create(path, "file");
    if (entry.kind === "directory") throw fileError("EISDIR", path);
    if (!append) this.truncate(entry);
    return new Appender((text) => {
      // Nobody can read a file that has been removed, so there is nothing to keep.
      if (this.entries.get(path) !== entry) return;
      if (this.used + text.length > CAPACITY) throw fileError("ENOSPC", path);
      this.used += text.length;
      entry.text += text;
    });
  }

  override makeDirectory(path: string): void {
    if (this.entries.has(path)) throw fileError("EEXIST", path);
    this.create(path, "directory");
  }

  override remove(path: string): void {
    const entry = this.find(path);
    if (path === this.mountPoint) throw fileError("EBUSY", path);
    if (this.list(path).length > 0) throw fileError("ENOTEMPTY", path);
    this.truncate(entry);
    this.entries.delete(path);
  }
}
