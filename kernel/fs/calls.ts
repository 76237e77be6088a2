// The system calls on files. Each needs the kernel lock.
import { currentThread } from "../core.ts";
import { fileError } from "../errors.ts";
import { type FileTable, type OpenMode, releaseFileOf, TextReader } from "./file.ts";
import type { Status } from "./file-system.ts";
import { absolutePath, fileSystemOf, readWholeFile } from "./mounts.ts";
import { createPipe } from "./pipe.ts";

function files(): FileTable {
  return currentThread().process.files;
}

export function open(name: string, mode: OpenMode): number {
  const path = absolutePath(name);
  files().checkRoomFor(1);
  const device = fileSystemOf(path).openDevice(path, mode);
  if (device !== undefined) return files().add(device);
  if (mode === "read") return files().add(new TextReader(readWholeFile(path)));
  return files().add(fileSystemOf(path).openForWriting(path, mode === "append"));
}

export function close(descriptor: number): void {
  files().close(descriptor);
}

/** May block. */
export function read(descriptor: number, most: number, oneLine: boolean): string | null {
  return files().get(descriptor).read(most, oneLine);
}

/** May block. */
export function write(descriptor: number, text: string): void {
  const thread = currentThread();
  const file = files().get(descriptor);
  // The file stays open until this is done, even if another thread closes the descriptor meanwhile.
  // Otherwise the reader of a pipe could get the end of the file, and then the rest of this text.
  file.references++;
  thread.fileInUse = file;
  try {
    file.write(text, false);
  } finally {
    releaseFileOf(thread);
  }
}

export function control(descriptor: number, settings: unknown): void {
  files().get(descriptor).control(settings);
}

export function pipe(): [read: number, write: number] {
  files().checkRoomFor(2);
  const [readEnd, writeEnd] = createPipe();
  return [files().add(readEnd), files().add(writeEnd)];
}

export function stat(name: string): Status {
  const path = absolutePath(name);
  return fileSystemOf(path).stat(path);
}

function directoryPath(name: string): string {
  const path = absolutePath(name);
  if (fileSystemOf(path).stat(path).kind !== "directory") throw fileError("ENOTDIR", path);
  return path;
}

export function readDirectory(name: string): string[] {
  const path = directoryPath(name);
  return fileSystemOf(path).list(path).sort();
}

export function changeDirectory(name: string): void {
  currentThread().process.directory = directoryPath(name);
}

export function makeDirectory(name: string): void {
  const path = absolutePath(name);
  fileSystemOf(path).makeDirectory(path);
}

export function remove(name: string): void {
  const path = absolutePath(name);
  fileSystemOf(path).remove(path);
}
