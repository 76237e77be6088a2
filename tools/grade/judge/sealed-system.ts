// A system that boots a submission from memory. Its machine can see no test, and no file of the host's.
import { basename } from "node:path";
import { builtinPrograms } from "../../host/files.ts";
import { type Console, type Job, System } from "../../host/system.ts";
import { builtinPath, type Sources, type Userland } from "../../loader/firmware.ts";
import type { Disk, DiskEntry } from "../../machine/interface/hardware.d.ts";
import type { MachineOptions } from "../../machine/terms.ts";
import { ENTRY, EXTENSIONS } from "../programs.ts";
import { readSources, type Tree } from "../tree.ts";
import { trustedFiles } from "./trusted.ts";

const INDEX = "userland/lib/index.ts";

export class SealedSystem extends System {
  private work: Tree = new Map();
  private program: Tree = new Map();
  private readonly shipped = readSources(this.root, ["userland"]);
  private readonly trusted = trustedFiles(this.root);

  /** Chooses what machines are loaded with from now on. */
  insert(work: Tree, program: Tree): void {
    this.work = work;
    this.program = program;
  }

  /** Of an index's `export *` lines the last wins, so the wrappers move behind all that a submission can export. */
  private guarded(index: string): string {
    const lineFor = (path: string): string => `export * from "./${basename(path)}";`;
    const wrappers = this.trusted.map(lineFor);
    const lines = index.split(/\r?\n/);
    return [
      ...lines.filter((line) => !wrappers.includes(line)),
      ...(this.work.has(EXTENSIONS) ? [lineFor(EXTENSIONS)] : []),
      ...lines.filter((line) => wrappers.includes(line)),
    ].join("\n");
  }

  private userland(): Userland {
    const own = (path: string): string | undefined =>
      this.trusted.includes(path) ? undefined : this.work.get(path);
    return {
      read: (path): string | undefined => {
        const text = own(path) ?? this.shipped.get(path);
        return path === INDEX ? this.guarded(text ?? "") : text;
      },
      name: (path) => path,
      isShipped: (path) => own(path) === undefined,
    };
  }

  /** A grade must not depend on the host's heap. The grader has its own bound, and survives a crash. */
  override optionsFor(job: Job, console: Console): MachineOptions {
    return { ...super.optionsFor(job, console), isHostShort: undefined };
  }

  protected override sourcesFor(): Sources {
    const { work, program } = this;
    const userland = this.userland();
    const readDisk = (disk: Disk, path: string): DiskEntry => {
      const name = path.replace(/^\//, "");
      if (name === "")
        return {
          kind: "directory",
          names: disk === "programs" ? [...builtinPrograms(this.root).keys()].sort() : [],
        };
      const source = disk === "programs" ? builtinPath(userland, name) : undefined;
      const text = source && userland.read(source);
      return text === undefined
        ? { kind: "error", code: "ENOENT" }
        : { kind: "file", size: text.length, text };
    };
    return {
      kernel: { read: (path) => work.get(`kernel${path}`), name: (path) => `kernel${path}` },
      userland,
      program: {
        files: { read: (path) => program.get(path.slice(1)), name: (path) => path.slice(1) },
        path: `/${ENTRY}`,
      },
      readDisk,
    };
  }
}
