// Reading source files on the host.
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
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

/**
 * The host's files, or those below `base`. Messages name them from `directory` if they are inside it.
 * A kernel or an overlay may be a student's, so no link leads out of `base`: an error would show the file.
 */
export function hostFiles(directory: string, base = ""): Files {
  return {
    read(path: string): string | undefined {
      const text = readText(base + path);
      if (text === undefined || base === "") return text;
      return isInside(realpathSync.native(base), realpathSync.native(base + path)) ? text : undefined;
    },
    name(path: string): string {
      const whole = resolve(base + path);
      return isInside(directory, whole) ? portable(relative(directory, whole)) : whole;
    },
  };
}

/** The built-in programs, each with the path of its source. Links are left out, as above. */
export function builtinPrograms(root: string, overlay?: string): Map<string, string> {
  const folders = [join(root, "userland"), ...(overlay === undefined ? [] : [overlay])].flatMap((userland) =>
    PROGRAM_FOLDERS.map((folder) => join(userland, folder.slice("userland".length))),
  );
  const programs = folders
    .filter((folder) => lstatSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) =>
      readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name.endsWith(".ts"))
        .map(({ name }): [string, string] => [name.slice(0, -".ts".length), join(folder, name)]),
    );
  return new Map(programs);
}
