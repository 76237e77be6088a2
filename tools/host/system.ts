// Puts a machine together from the host's files.
import { statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Compile } from "../compiler/artifact.ts";
import { LoadError } from "../loader/errors.ts";
import { Firmware } from "../loader/firmware.ts";
import type { Program } from "../loader/loader.ts";
import { SeededChoices } from "../machine/choices.ts";
import type { Door } from "../machine/door.ts";
import { Machine, type Software } from "../machine/machine.ts";
import { readDisk } from "./disks.ts";
import { builtinPrograms, hostFiles, portable, readText } from "./files.ts";

export interface MachineSettings {
  readonly cores: number;
  readonly seed: number;
  readonly sched: string;
  readonly quantum: number;
  readonly memory: "sc" | "tso";
  /** The folder of another kernel. */
  readonly kernel?: string;
}

export const DEFAULT_SETTINGS: MachineSettings = {
  cores: 4,
  seed: 1,
  sched: "priority",
  quantum: 10,
  memory: "sc",
};

export interface Job extends MachineSettings {
  /** A path on the host, or the name of a built-in program. */
  readonly program: string;
  readonly argv: readonly string[];
  /** The folder that paths start from, and that is mounted at /host. */
  readonly directory: string;
}

/** What is at the other end of the UART. */
export interface Console extends Omit<Door, "readDisk"> {
  readonly interactive: boolean;
  readonly colour: boolean;
  readonly verbose: boolean;
  output(channel: 1 | 2, text: string): void;
}

export class System {
  readonly firmware: Firmware;

  /** `root` is where Sojourn is installed. */
  constructor(
    readonly root: string,
    compile: Compile,
  ) {
    this.firmware = new Firmware(compile, (path) => readText(join(root, path)));
  }

  /** Throws a `LoadError` if the program or the kernel is missing or does not compile. */
  createMachine(job: Job, console: Console): Machine {
    const { cores, quantum, memory } = job;
    const { interactive, colour, verbose } = console;
    const { readDisk, ...software } = this.load(job);
    return new Machine({
      ...software,
      parameters: {
        cores,
        visibleCores: cores,
        ownCores: false,
        policy: job.sched,
        quantum,
        interactive,
        colour,
        verbose,
      },
      memory,
      choices: new SeededChoices(job.seed),
      door: { arrivals: () => console.arrivals(), nextInput: () => console.nextInput(), readDisk },
      output: (channel, text) => console.output(channel, text),
    });
  }

  /** Compiles the kernel and the program. Throws a `LoadError` if it cannot. */
  load(job: Omit<Job, "sched">): Software {
    const { root, firmware } = this;
    const { directory } = job;
    const kernel = job.kernel === undefined ? join(root, "kernel") : resolve(directory, job.kernel);
    if (readText(join(kernel, "main.ts")) === undefined) {
      throw new LoadError(
        `--kernel: ${job.kernel} has no main.ts. It should be a copy of ${join(root, "kernel")}`,
      );
    }
    return {
      firmware,
      kernel: firmware.loadKernel(job.kernel === undefined ? undefined : hostFiles(directory, kernel)),
      first: { program: this.loadProgram(job), name: basename(job.program), argv: job.argv },
      readDisk: (...question) => readDisk({ root, directory, kernel }, ...question),
    };
  }

  private loadProgram({ program, directory }: Pick<Job, "program" | "directory">): Program {
    if (this.firmware.builtinPath(program) !== undefined) return this.firmware.loadBuiltin(program);
    const path = resolve(directory, program);
    if (/\.m?[jt]s$/.test(program)) {
      if (readText(path) === undefined)
        throw new LoadError(`${program}: there is no such file, or it cannot be read`);
      return this.firmware.loadProgram(hostFiles(directory), portable(path));
    }
    const sibling = [".ts", ".js"].find((extension) => readText(path + extension) !== undefined);
    if (sibling !== undefined)
      throw new LoadError(`${program}: there is no such program. Did you mean ${program}${sibling}?`);
    if (statSync(path, { throwIfNoEntry: false }))
      throw new LoadError(`${program}: a program must be a .ts or .js file`);
    const names = [...builtinPrograms(this.root).keys()].sort().join(", ");
    throw new LoadError(
      `${program}: there is no such file or built-in program. The built-in ones are: ${names}`,
    );
  }
}
