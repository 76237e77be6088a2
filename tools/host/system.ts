// Puts a machine together from the host's files.
import { basename, join } from "node:path";
import type { Compile } from "../compiler/artifact.ts";
import { Firmware, type Sources } from "../loader/firmware.ts";
import { Loader, type Program } from "../loader/loader.ts";
import { installPrelude } from "../loader/prelude.ts";
import { SeededChoices } from "../machine/choices.ts";
import type { Door } from "../machine/door.ts";
import { Machine } from "../machine/machine.ts";
import type { MachineOptions, Software } from "../machine/terms.ts";
import { readText } from "./files.ts";
import { isMemoryShort } from "./memory.ts";
import { type Request, sourcesOnHost } from "./sources.ts";

export interface MachineSettings extends Pick<Request, "kernel" | "overlay"> {
  readonly cores: number;
  readonly seed: number;
  readonly sched: string;
  readonly quantum: number;
  readonly memory: "sc" | "tso";
}

export const DEFAULT_SETTINGS: MachineSettings = {
  cores: 4,
  seed: 1,
  sched: "priority",
  quantum: 10,
  memory: "sc",
};

export interface Job extends MachineSettings, Request {
  readonly argv: readonly string[];
}

/** What is at the other end of the UART. */
export interface Console extends Omit<Door, "readDisk"> {
  readonly interactive: boolean;
  readonly colour: boolean;
  readonly verbose: boolean;
  output(channel: 1 | 2, text: string): void;
}

export class System {
  private readonly loader: Loader;

  /** `root` is where Sojourn is installed. */
  constructor(
    readonly root: string,
    readonly compile: Compile,
  ) {
    this.loader = new Loader(compile);
    installPrelude(this.loader, (path) => readText(join(root, path)));
  }

  /** Throws a `LoadError` if the program or the kernel is missing or does not compile. */
  createMachine(job: Job, console: Console): Machine {
    return new Machine(this.optionsFor(job, console));
  }

  optionsFor(job: Job, console: Console): MachineOptions {
    const { cores, quantum, memory } = job;
    const { interactive, colour, verbose } = console;
    const { readDisk, ...software } = this.load(job);
    return {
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
      isHostShort: isMemoryShort,
    };
  }

  protected sourcesFor(request: Request): Sources {
    return sourcesOnHost(this.root, request);
  }

  /** Compiles the kernel and the program. Throws a `LoadError` if it cannot. */
  load(job: Omit<Job, "sched">): Software {
    const { kernel, userland, program, readDisk } = this.sourcesFor(job);
    const firmware = new Firmware(this.loader, userland);
    const loadFirst = (): Program =>
      typeof program === "string"
        ? firmware.loadBuiltin(program)
        : firmware.loadProgram(program.files, program.path);
    return {
      firmware,
      kernel: firmware.loadKernel(kernel),
      first: { program: loadFirst(), name: basename(job.program), argv: job.argv },
      readDisk,
    };
  }
}
