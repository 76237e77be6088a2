// Paths, and questions about them for callers to whom a missing file is an answer and not a failure.
import { readDirectory, remove, type Status, SysError, stat } from "sojourn";

/** The result of a system call, or `fallback` if it fails. */
export function orElse<Result>(call: () => Result, fallback: Result): Result {
  try {
    return call();
  } catch (error) {
    if (error instanceof SysError) return fallback;
    throw error;
  }
}

export function kindOf(path: string): Status["kind"] | null {
  return orElse(() => stat(path).kind, null);
}

/** The names in `directory` that could follow `prefix`. Hidden ones need the prefix to ask for them. */
export function visibleNames(directory: string, prefix = ""): string[] {
  const names = orElse(() => readDirectory(directory || "."), []);
  return names.filter((name) => name.startsWith(prefix) && (prefix !== "" || !name.startsWith(".")));
}

export function joinPath(directory: string, name: string): string {
  return directory === "" || directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

/** Where `path` leads from `directory`, with no `.` or `..` left in it. */
export function absolutePath(directory: string, path: string): string {
  const parts: string[] = [];
  for (const part of (path.startsWith("/") ? path : `${directory}/${path}`).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/** Tries the path itself first, so that a read-only tree is refused at its top. */
export function removeTree(path: string): void {
  try {
    remove(path);
  } catch (error) {
    if (!(error instanceof SysError) || error.code !== "ENOTEMPTY") throw error;
    for (const name of readDirectory(path)) removeTree(joinPath(path, name));
    remove(path);
  }
}
