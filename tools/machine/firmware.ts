// The programs that a machine can load: a kernel, the built-in programs, and users' own files.

import { LoadError } from "../loader/errors.ts";
import type { Loader, Program } from "../loader/loader.ts";
import type { Location, NativeModule, Volume } from "../loader/volume.ts";
import { createInstructionSet, type InstructionSet } from "./instructions/index.ts";

/** The folders whose `.ts` files are the built-in programs. */
export const PROGRAM_FOLDERS = ["userland/bin", "userland/demos"];

/** The files that do nothing but wrap system calls and instructions. */
const WRAPPERS = ["atomic", "devices", "files", "process", "sync", "syscall", "threads"].map(
  (name) => `userland/lib/${name}.ts`,
);

/** Some files, and how messages name them. */
export type Files = Pick<Volume, "read" | "name">;

/** Its paths begin with `userland/` or `base/`. A file that is not shipped is a user's own, from an overlay. */
export type Userland = Files & { isShipped(path: string): boolean };

/** The loader cannot go on until the kernel has read this file. */
export class FileNeeded extends Error {
  constructor(readonly path: string) {
    super(path);
  }
}

/** Texts that guest code has read out of its own file system, by path. Any other path throws a `FileNeeded`. */
export function filesFrom(texts: Readonly<Record<string, unknown>>): Files {
  const read = (path: string): string | undefined => {
    if (!Object.hasOwn(texts, path)) throw new FileNeeded(path);
    return typeof texts[path] === "string" ? texts[path] : undefined;
  };
  // Files of the mounted folder are named as the host's editor knows them.
  return { read, name: (path) => path.replace(/^\/host\//, "") };
}

/** Where the built-in program of this name is, if there is one. */
export function builtinPath(userland: Files, name: string): string | undefined {
  if (!/^[\w-]+$/.test(name)) return undefined;
  return PROGRAM_FOLDERS.map((folder) => `${folder}/${name}.ts`).find(
    (path) => userland.read(path) !== undefined,
  );
}

/** They hold no state, so one set serves every machine. */
let instructions: InstructionSet | undefined;

export class Firmware {
  private readonly instructions: InstructionSet;
  private readonly userland: Volume;

  /** The prelude must be in place. */
  constructor(
    private readonly loader: Loader,
    userland: Userland,
  ) {
    instructions ??= createInstructionSet();
    this.instructions = instructions;
    const packages = new Map<string, Location | NativeModule>();
    const isLibrary = (path: string): boolean =>
      /^(userland\/lib|base)\//.test(path) && userland.isShipped(path);
    const isWrapper = (path: string): boolean => WRAPPERS.includes(path) && isLibrary(path);
    const isIndex = (path: string): boolean => path.endsWith("/index.ts") && isLibrary(path);
    this.userland = { ...userland, isLibrary, isWrapper, isIndex, packages };
    packages.set("sojourn", { volume: this.userland, path: "userland/lib/index.ts" });
    packages.set("sojourn:cpu", this.instructions.cpu);
  }

  loadKernel(files: Files): Program {
    const packages = new Map([["sojourn:hardware", this.instructions.hardware]]);
    return this.loader.load({ volume: { ...files, isLibrary: () => false, packages }, path: "/main.ts" });
  }

  loadBuiltin(name: string): Program {
    const path = builtinPath(this.userland, name);
    if (path === undefined) throw new LoadError(`${name}: there is no such built-in program`);
    return this.loader.load({ volume: this.userland, path });
  }

  loadProgram(files: Files, path: string): Program {
    return this.loader.load({
      volume: { ...files, isLibrary: () => false, packages: this.userland.packages },
      path,
    });
  }

  /** Loads from the texts that a kernel has read out of its own file system. */
  loadFromFiles(entry: string, texts: Readonly<Record<string, unknown>>): Program {
    return this.loadProgram(filesFrom(texts), entry);
  }
}
