// The directory tree: a root that holds one mounted file system under each name.
// Every function here needs the kernel lock.
import { currentThread } from "../core.ts";
import { fileError } from "../errors.ts";
import { log } from "../log.ts";
import { DiskFileSystem } from "./disk.ts";
import { FileSystem, type Status } from "./file-system.ts";
import { DeviceFileSystem, GeneratedFileSystem } from "./generated.ts";
import { MemoryFileSystem } from "./memory.ts";
import { procFiles } from "./proc.ts";

const mounts = new Map<string, FileSystem>();

class Root extends FileSystem {
  stat(path: string): Status {
    if (path !== "/") throw fileError("ENOENT", path);
    return { kind: "directory", size: 0 };
  }

  list(): string[] {
    return [...mounts.keys()];
  }

  read(path: string): string {
    throw fileError("EISDIR", path);
  }
}

const root = new Root();

export function mountFileSystems(): void {
  mounts.set("bin", new DiskFileSystem("programs", "/bin"));
  mounts.set("dev", new DeviceFileSystem());
  mounts.set("host", new DiskFileSystem("host", "/host"));
  mounts.set("proc", new GeneratedFileSystem("/proc", procFiles));
  mounts.set("src", new DiskFileSystem("sources", "/src"));
  mounts.set("tmp", new MemoryFileSystem("/tmp"));
  log("files: your folder on /host, sources on /src, memory on /tmp");
}

/** Resolves `.` and `..` here, by text, so no file system ever sees a path that leads out of it. */
export function absolutePath(path: string): string {
  const whole = path.startsWith("/") ? path : `${currentThread().process.directory}/${path}`;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/** `path` must be absolute. */
export function fileSystemOf(path: string): FileSystem {
  return mounts.get(path.split("/")[1]) ?? root;
}

/** `path` must be absolute. */
export function readWholeFile(path: string): string {
  const fileSystem = fileSystemOf(path);
  if (fileSystem.stat(path).kind === "directory") throw fileError("EISDIR", path);
  return fileSystem.read(path);
}
