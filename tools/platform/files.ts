// Reading source files on the host.
import { lstatSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import hostPaths, { join, type PlatformPath } from "node:path";
import { decodeText } from "../loader/text.ts";
import { type Files, PROGRAM_FOLDERS } from "../machine/firmware.ts";

/** Undefined for whatever reason there is none, such as a file in the place of a folder. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * Undefined for anything but a readable, ordinary file. Every line end becomes `\n`, so that a kernel that was
 * copied on Windows is still found in the cache.
 */
export function readText(path: string): string | undefined {
  try {
    return statusOf(path)?.isFile() ? decodeText(readFileSync(path)).replace(/\r\n?/g, "\n") : undefined;
  } catch {
    return undefined;
  }
}

export function isProgramName(path: string): boolean {
  return /\.m?[jt]s$/i.test(path);
}

export function isInside(folder: string, path: string, paths: PlatformPath = hostPaths): boolean {
  const route = paths.relative(folder, path);
  return route !== ".." && !route.startsWith(`..${paths.sep}`) && !paths.isAbsolute(route);
}

/** The loader's form of a host path. */
export function portable(path: string, paths: PlatformPath = hostPaths): string {
  return path.split(paths.sep).join("/");
}

/** How messages name a file: from `directory` if it is inside it, and with `/` on every system. */
export function nameFrom(directory: string, path: string, paths: PlatformPath = hostPaths): string {
  const whole = paths.resolve(path);
  return portable(isInside(directory, whole, paths) ? paths.relative(directory, whole) : whole, paths);
}

/**
 * The host's files, or those below `base`.
 * A kernel or an overlay may be a student's, so no link leads out of `base`: an error would show the file.
 */
export function hostFiles(directory: string, base = ""): Files {
  return {
    read(path: string): string | undefined {
      const text = readText(base + path);
      if (text === undefined || base === "") return text;
      return isInside(realpathSync.native(base), realpathSync.native(base + path)) ? text : undefined;
    },
    name: (path) => nameFrom(directory, base + path),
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
