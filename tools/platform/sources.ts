// Finds on the host all that a machine's software is read from.
import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { nearest } from "../../base/text/spelling.ts";
import { LoadError } from "../loader/errors.ts";
import { builtinPath, type Files } from "../machine/firmware.ts";
import { withOverlay } from "../system/overlay.ts";
import type { Sources } from "../system/sources.ts";
import type { Job } from "../system/system.ts";
import { readDisk } from "./disks.ts";
import { builtinPrograms, hostFiles, isProgramName, portable, readText, statusOf } from "./files.ts";

export interface Request {
  /** A path on the host, or the name of a built-in program. */
  readonly program: string;
  /** The folder that paths start from, and that is mounted at /host. */
  readonly directory: string;
  /** The folder of another kernel. */
  readonly kernel?: string;
  /** A folder whose files stand in for those of userland/, or add to them. */
  readonly overlay?: string;
}

/** A job whose sources have yet to be found. It is plain data. */
export type JobRequest = Request & Omit<Job, "sources">;

function shippedKernel(root: string): Files {
  return { read: (path) => readText(join(root, "kernel", path)), name: (path) => `kernel${path}` };
}

function overlayFiles(directory: string, folder: string): Files {
  const { read, name } = hostFiles(directory, folder);
  const below = (path: string): string => path.slice("userland".length);
  return { read: (path) => read(below(path)), name: (path) => name(below(path)) };
}

function programsIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(isProgramName).sort();
  } catch {
    return [];
  }
}

/** The file, or else the built-in program, that `program` may be a slip for. */
function programMeant(program: string, path: string, builtins: readonly string[]): string | null {
  const name = basename(program);
  const files = programsIn(dirname(path)).filter((file) => file !== name);
  const stem = name.replace(/\.m?[jt]s$/i, "");
  const file =
    files.find((other) => other.startsWith(`${stem}.`)) ??
    nearest(stem === name ? `${name}.ts` : name, files);
  if (file !== null) return program.slice(0, program.lastIndexOf(name)) + file;
  return name === program ? nearest(stem, builtins) : null;
}

function programPath({ program, directory }: Request, builtins: () => string[]): string {
  const path = resolve(directory, program);
  if (isProgramName(program) && readText(path) !== undefined) return portable(path);
  const names = builtins();
  const guess = programMeant(program, path, names);
  const advice = guess === null ? "" : `. Did you mean ${guess}?`;
  if (isProgramName(program))
    throw new LoadError(`${program}: there is no such file, or it cannot be read${advice}`);
  if (statusOf(path)) throw new LoadError(`${program}: a program must be a .ts or .js file${advice}`);
  const list = `. The built-in ones are: ${names.join(", ")}`;
  throw new LoadError(`${program}: there is no such file or built-in program${advice || list}`);
}

/** `root` is where Sojourn is installed. Throws a `LoadError` if something that was asked for is not there. */
function sourcesOnHost(root: string, request: Request): Sources {
  const { directory, program } = request;
  const kernel = request.kernel === undefined ? join(root, "kernel") : resolve(directory, request.kernel);
  if (readText(join(kernel, "main.ts")) === undefined) {
    throw new LoadError(
      `--kernel: ${request.kernel} has no main.ts. It should be a copy of ${join(root, "kernel")}`,
    );
  }
  const overlay = request.overlay === undefined ? undefined : resolve(directory, request.overlay);
  if (overlay !== undefined && !statusOf(overlay)?.isDirectory())
    throw new LoadError(`--overlay: ${request.overlay} is not a folder`);

  const userland = withOverlay(
    (path) => readText(join(root, path)),
    overlay === undefined ? undefined : overlayFiles(directory, overlay),
  );
  const builtins = (): string[] => [...builtinPrograms(root, overlay).keys()].sort();
  return {
    kernel: request.kernel === undefined ? shippedKernel(root) : hostFiles(directory, kernel),
    userland,
    program: {
      name: basename(program),
      file: builtinPath(userland, program)
        ? undefined
        : { files: hostFiles(directory), path: programPath(request, builtins) },
    },
    readDisk: (...question) => readDisk({ root, directory, kernel, overlay }, ...question),
  };
}

/** Adds the sources that `request` names. */
export function withSources<Settings extends Request>(
  root: string,
  request: Settings,
): Settings & { readonly sources: Sources } {
  return { ...request, sources: sourcesOnHost(root, request) };
}
