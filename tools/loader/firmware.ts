// The programs that a machine can load: a kernel, the built-in programs, and users' own files.
import type { Compile } from "../compiler/artifact.ts";
import { createInstructionSet, type InstructionSet } from "../machine/instructions/index.ts";
import { LoadError } from "./errors.ts";
import { Loader, type Program } from "./loader.ts";
import { installPrelude, type ReadShipped } from "./prelude.ts";
import type { Location, NativeModule, Volume } from "./volume.ts";

/** The folders whose `.ts` files are the built-in programs. */
export const PROGRAM_FOLDERS = ["userland/bin", "userland/demos"];

/** The files that do nothing but wrap system calls and instructions. */
const WRAPPERS = ["atomic", "devices", "files", "process", "sync", "syscall", "threads"].map(
  (name) => `userland/lib/${name}.ts`,
);

/** Some files, and how messages name them. */
export type Files = Pick<Volume, "read" | "name">;

/** The loader cannot go on until the kernel has read this file. */
export class FileNeeded extends Error {
  constructor(readonly path: string) {
    super(path);
  }
}

export class Firmware {
  private readonly loader: Loader;
  private readonly instructions: InstructionSet;
  private readonly userland: Volume;

  constructor(
    compile: Compile,
    private readonly readShipped: ReadShipped,
  ) {
    this.loader = new Loader(compile);
    installPrelude(this.loader, readShipped);
    this.instructions = createInstructionSet();
    const packages = new Map<string, Location | NativeModule>();
    const isLibrary = (path: string): boolean => path.startsWith("userland/lib/");
    const isWrapper = (path: string): boolean => WRAPPERS.includes(path);
    this.userland = { read: readShipped, name: (path) => path, isLibrary, isWrapper, packages };
    packages.set("sojourn", { volume: this.userland, path: "userland/lib/index.ts" });
    packages.set("sojourn:cpu", this.instructions.cpu);
  }

  /** `files` holds a kernel, with `/main.ts` at its root. */
  loadKernel(files?: Files): Program {
    const shipped: Files = {
      read: (path) => this.readShipped(`kernel${path}`),
      name: (path) => `kernel${path}`,
    };
    const packages = new Map([["sojourn:hardware", this.instructions.hardware]]);
    return this.loader.load({
      volume: { ...(files ?? shipped), isLibrary: () => false, packages },
      path: "/main.ts",
    });
  }

  /** Where the built-in program of this name is, if there is one. */
  builtinPath(name: string): string | undefined {
    if (!/^[\w-]+$/.test(name)) return undefined;
    return PROGRAM_FOLDERS.map((folder) => `${folder}/${name}.ts`).find(
      (path) => this.readShipped(path) !== undefined,
    );
  }

  loadBuiltin(name: string): Program {
    const path = this.builtinPath(name);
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
    const read = (path: string): string | undefined => {
      if (!Object.hasOwn(texts, path)) throw new FileNeeded(path);
      return typeof texts[path] === "string" ? texts[path] : undefined;
    };
    // Files of the mounted folder are named as the host's editor knows them.
    return this.loadProgram({ read, name: (path) => path.replace(/^\/host\//, "") }, entry);
  }
}
