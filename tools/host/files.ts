// Reading source files on the host.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { type Files, PROGRAM_FOLDERS } from "../loader/firmware.ts";
import { decodeText } from "../loader/text.ts";

/** Undefined for anything but a readable, ordinary file. */
export function readText(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? decodeText(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** The loader's form of a host path. */
export function portable(path: string): string {
  return path.split(sep).join("/");
}

/** The host's files, or those below `base`. Messages name them from `directory` if they are inside it. */
export function hostFiles(directory: string, base = ""): Files {
  return {
    read: (path) => readText(base + path),
    name(path: string): string {
      const whole = resolve(base + path);
      return isInside(directory, whole) ? portable(relative(directory, whole)) : whole;
    },
  };
}

/** The built-in programs, each with the path of its source. */
export function builtinPrograms(root: string): Map<string, string> {
  const programs = PROGRAM_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => name.endsWith(".ts"))
      .map((name): [string, string] => [name.slice(0, -".ts".length), join(root, folder, name)]),
  );
  return new Map(programs);
}
