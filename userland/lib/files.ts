// Files, pipes and the standard streams. Files hold text.
import type { Status } from "../../kernel/fs/file-system.ts";
import { syscall } from "./syscall.ts";

export type { Status };

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const CHUNK = 4096;

/** Writes one line, whole, to standard output. `console.log` is the same function. */
export const print: (...values: unknown[]) => void = console.log;

/** Blocks for a line, returned without its line end. Null at the end of input. It reads nothing beyond the line. */
export function readLine(descriptor: number = STDIN): string | null {
  let line = "";
  while (!line.endsWith("\n")) {
    const part = syscall("read", descriptor, CHUNK, true);
    if (part === null) return line === "" ? null : line;
    line += part;
  }
  return line.slice(0, line.endsWith("\r\n") ? -2 : -1);
}

/** Blocks until there is something to read, and returns up to `most` characters. Null at the end of input. */
export function read(descriptor: number, most: number = CHUNK): string | null {
  return syscall("read", descriptor, most, false);
}

/** Writing to a pipe that nobody reads ends the process. */
export function write(descriptor: number, text: string): void {
  syscall("write", descriptor, text);
}

/** "write" empties the file first. Both it and "append" create the file if need be. */
export function open(path: string, mode: "read" | "write" | "append" = "read"): number {
  return syscall("open", path, mode);
}

export function close(descriptor: number): void {
  syscall("close", descriptor);
}

export function pipe(): [read: number, write: number] {
  return syscall("pipe");
}

export function readFile(path: string): string {
  const descriptor = open(path);
  const text = read(descriptor, Number.MAX_SAFE_INTEGER);
  close(descriptor);
  return text ?? "";
}

export function writeFile(path: string, text: string): void {
  const descriptor = open(path, "write");
  try {
    write(descriptor, text);
  } finally {
    close(descriptor);
  }
}

export function stat(path: string): Status {
  return syscall("stat", path);
}

/** The names in a directory, sorted. */
export function readDirectory(path: string): string[] {
  return syscall("readDirectory", path);
}

export function makeDirectory(path: string): void {
  syscall("makeDirectory", path);
}

/** Removes a file or an empty directory. */
export function remove(path: string): void {
  syscall("remove", path);
}

export function changeDirectory(path: string): void {
  syscall("changeDirectory", path);
}

export function currentDirectory(): string {
  return syscall("currentDirectory");
}
