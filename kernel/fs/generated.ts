// A directory of files whose text is made when they are opened, as in /proc and /dev.
import { installedDrivers } from "../drivers/driver.ts";
import { fileError } from "../errors.ts";
import { Appender, type OpenFile, type OpenMode } from "./file.ts";
import { FileSystem, type Status } from "./file-system.ts";

export class GeneratedFileSystem extends FileSystem {
  constructor(
    private readonly mountPoint: string,
    private readonly files: ReadonlyMap<string, () => string>,
  ) {
    super();
  }

  private find(path: string): () => string {
    const generate = this.files.get(path.slice(this.mountPoint.length + 1));
    if (generate === undefined) throw fileError("ENOENT", path);
    return generate;
  }

  stat(path: string): Status {
    if (path === this.mountPoint) return { kind: "directory", size: 0 };
    this.find(path);
    return { kind: "file", size: 0 };
  }

  list(): string[] {
    return [...this.files.keys()];
  }

  read(path: string): string {
    return this.find(path)();
  }
}

/** Holds /dev/null, which is empty and swallows what is written to it, and a file for each driver that has one. */
export class DeviceFileSystem extends GeneratedFileSystem {
  constructor() {
    const devices = installedDrivers.filter(({ open }) => open !== undefined).map(({ name }) => name);
    super("/dev", new Map(["null", ...devices].map((name) => [name, (): string => ""])));
  }

  override openDevice(path: string, mode: OpenMode): OpenFile | undefined {
    if (path === "/dev/null" && mode !== "read") return new Appender(() => {});
    return installedDrivers.find(({ name }) => path === `/dev/${name}`)?.open?.(mode);
  }
}
