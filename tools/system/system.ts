// Puts a machine together from the sources that it is given.
import { Loader } from "../loader/loader.ts";
import { installPrelude } from "../loader/prelude.ts";
import { SeededChoices } from "../machine/choices.ts";
import { Firmware } from "../machine/firmware.ts";
import type { HostInput } from "../machine/host-input.ts";
import { Machine } from "../machine/machine.ts";
import type { MachineOptions, Software } from "../machine/options.ts";
import type { Platform } from "./platform.ts";
import type { MachineSettings } from "./settings.ts";
import type { Sources } from "./sources.ts";

export interface Job extends MachineSettings {
  readonly sources: Sources;
  readonly argv: readonly string[];
}

/** What is at the other end of the UART. */
export interface Console extends Omit<HostInput, "readDisk" | "checker"> {
  readonly interactive: boolean;
  readonly colour: boolean;
  readonly verbose: boolean;
  output(channel: 1 | 2, text: string): void;
}

/** Makes a machine with `console` at its UART. Throws a `LoadError` if its software does not compile. */
export type Boot = (console: Console) => Machine;

export class System {
  private readonly loader: Loader;

  constructor(readonly platform: Platform) {
    this.loader = new Loader(platform.compile);
    installPrelude(this.loader, platform.readShipped);
  }

  bootFor(job: Job): Boot {
    return (console) => new Machine(this.optionsFor(job, console));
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
      clock: job.clock,
      choices: new SeededChoices(job.seed),
      host: {
        arrivals: () => console.arrivals(),
        nextInput: () => console.nextInput(),
        readDisk,
        checker: job.sources.checker,
      },
      output: (channel, text) => console.output(channel, text),
      isHostShort: this.platform.isMemoryShort,
      totalMemory: this.platform.countedMemory,
    };
  }

  /** Compiles the kernel and the program. Throws a `LoadError` if it cannot. */
  load({ sources, argv }: Pick<Job, "sources" | "argv">): Software {
    const { name, file } = sources.program;
    const firmware = new Firmware(this.loader, sources.userland);
    const kernel = firmware.loadKernel(sources.kernel);
    const program = file ? firmware.loadProgram(file.files, file.path) : firmware.loadBuiltin(name);
    return { firmware, kernel, first: { program, name, argv }, readDisk: sources.readDisk };
  }
}
