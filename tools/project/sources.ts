// Boots from a project in memory. It is mounted at /host, and its kernel/ and userland/ count as `--kernel` and `--overlay`.
import { type Folder, isSource, memoryFolder, type Tree } from "../grade/tree.ts";
import { LoadError } from "../loader/errors.ts";
import { builtinPath, PROGRAM_FOLDERS } from "../machine/firmware.ts";
import type { Disk, DiskEntry } from "../machine/interface/hardware.d.ts";
import { withOverlay } from "../system/overlay.ts";
import type { Sources } from "../system/sources.ts";
import type { Job } from "../system/system.ts";
import { type Flags, type MachineFlags, wordsOf } from "./flags.ts";
import { isSystemFile, KERNEL, KERNEL_MAIN, OVERLAY } from "./paths.ts";

/** A program, with all that decides what it does. It is plain data. */
export interface Subject {
  readonly files: Tree;
  /** A path in `files`, or "" for the shell. */
  readonly program: string;
  readonly flags: Flags;
}

function startingWith(files: Tree, prefix: string): [string, string][] {
  return [...files].filter(([path]) => path.startsWith(prefix));
}

/** The project's files that stand in for Sojourn's own. A copy of a library file that is unchanged does not. */
export function systemFiles(shipped: Tree, files: Tree, { ownKernel, ownOverlay }: MachineFlags): Tree {
  return new Map([
    ...(ownKernel && files.has(KERNEL_MAIN) ? startingWith(files, KERNEL) : []),
    ...(ownOverlay ? startingWith(files, OVERLAY).filter(([path, text]) => shipped.get(path) !== text) : []),
  ]);
}

function entryIn(disk: Folder, route: string, withContents: boolean): DiskEntry {
  const parts = route.split("/").filter((part) => part !== "");
  const path = parts.join("/");
  const size = disk.size(path);
  if (size !== undefined)
    return withContents
      ? { kind: "file", size, text: new TextDecoder().decode(disk.read(path)) }
      : { kind: "file", size };
  const names = disk.list(path);
  if (names !== undefined) return withContents ? { kind: "directory", names } : { kind: "directory" };
  const isBelowFile = parts.some((_, count) => disk.size(parts.slice(0, count).join("/")) !== undefined);
  return { kind: "error", code: isBelowFile ? "ENOTDIR" : "ENOENT" };
}

/** /host shows `files` as they are when it is read, and the kernel is that of this moment. */
function projectSources(shipped: Tree, files: Tree, flags: MachineFlags, program: string): Sources {
  const own = systemFiles(shipped, files, flags);
  const kernel = new Map(startingWith(own.has(KERNEL_MAIN) ? own : shipped, KERNEL));
  const userland = withOverlay((path) => shipped.get(path), {
    read: (path) => own.get(path),
    name: (path) => path,
  });
  const builtins = PROGRAM_FOLDERS.flatMap((folder) =>
    [shipped, own]
      .flatMap((tree) => startingWith(tree, `${folder}/`))
      .map(([path, text]): [string, string] => [path.slice(folder.length + 1, -".ts".length), text])
      .filter(([name]) => builtinPath(userland, name) !== undefined),
  );
  const disks: Record<Disk, Folder> = {
    host: memoryFolder(files),
    programs: memoryFolder(new Map(builtins)),
    sources: memoryFolder(
      new Map([...startingWith(shipped, "base/"), ...kernel, ...startingWith(shipped, OVERLAY)]),
    ),
  };
  const isBuiltin = builtinPath(userland, program) !== undefined;
  if (!isBuiltin && !(files.has(program) && isSource(program)))
    throw new LoadError(`${program}: there is no such .ts or .js file`);
  const host = {
    read: (path: string): string | undefined => files.get(path.slice(1)),
    name: (path: string): string => path.slice(1),
  };
  return {
    kernel: { read: (path) => kernel.get(`kernel${path}`), name: (path) => `kernel${path}` },
    userland,
    program: {
      name: program.slice(program.lastIndexOf("/") + 1),
      file: isBuiltin ? undefined : { files: host, path: `/${program}` },
    },
    readDisk: (disk, path, withContents) => entryIn(disks[disk], path, withContents),
  };
}

/** The text that a run of `subject` has for the file of this name. */
export function sourceOf(shipped: Tree, { files, flags }: Subject, name: string): string | undefined {
  return (isSystemFile(name) ? systemFiles(shipped, files, flags) : files).get(name) ?? shipped.get(name);
}

/** What the first process is. A task set is run by `tasks`, and with no program it is the shell. */
export function firstProcess(program: string, { args }: Flags): { program: string; argv: string[] } {
  if (program === "") return { program: "sh", argv: [] };
  const argv = wordsOf(args);
  return isSource(program) ? { program, argv } : { program: "tasks", argv: [`/host/${program}`, ...argv] };
}

/** Throws a `LoadError` if there is no such program. */
export function jobFor(shipped: Tree, { files, flags, ...subject }: Subject): Job {
  const { program, argv } = firstProcess(subject.program, flags);
  return { ...flags, argv, sources: projectSources(shipped, files, flags, program) };
}
