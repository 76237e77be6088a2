// Keeps a copy of all that one machine reads and is sent, and of its trace.
import { version } from "../../package.json";
import type { Schedule } from "../check/report/schedule.ts";
import { type CheckReport, type CheckSettings, hasOwnCores, withImplied } from "../check/settings.ts";
import type { Files } from "../machine/firmware.ts";
import type { Machine } from "../machine/machine.ts";
import { toMs } from "../machine/time.ts";
import type { Sources } from "../system/sources.ts";
import type { Boot, Console, Job, System } from "../system/system.ts";
import {
  eventText,
  FORMAT,
  type RunCourse,
  type SavedFiles,
  type SavedRun,
  toCharacters,
  VERSION,
} from "./format.ts";

/** The trace keeps its first events, and the text its last characters. */
export const MOST_EVENTS = 500_000;
const LONGEST_EVENT = 2000;
const LONGEST_TEXT = 2 ** 20;
/** In characters, for input and files together. A run that has read more can be viewed, but not wholly repeated. */
const MOST_INPUT = 2 ** 27;

const OUTCOMES = {
  exit: "exited",
  error: "ended in an error",
  deadlock: "deadlocked",
  usage: "was refused by the kernel",
  limit: "reached its limit",
  panic: "ended in a kernel panic",
};

export class Recorder {
  private readonly sources: SavedRun["sources"] = { kernel: [], userland: [], program: [] };
  private readonly input: string[] = [];
  private readonly disks: SavedRun["disks"] = [];
  private readonly checkerAnswers: NonNullable<SavedRun["checker"]> = [];
  private readonly events: unknown[] = [];
  private lostEvents = 0;
  private text = "";
  private room = MOST_INPUT;
  private run: { job: Job; machine: Machine; course: Omit<RunCourse, "turns" | "steps"> } | undefined;

  private hasRoomFor(text: string): boolean {
    this.room -= text.length;
    return this.room >= 0;
  }

  /** The same sources, of which all that is read is kept. */
  copying({ kernel, userland, program: { name, file }, readDisk, checker }: Sources): Sources {
    const copying = (files: Files, copies: SavedFiles, isOwn: (path: string) => boolean): Files => ({
      name: files.name,
      read(path: string): string | undefined {
        const text = files.read(path);
        if (text !== undefined && !copies.some((copy) => copy.path === path))
          copies.push({ path, name: files.name(path), text, own: isOwn(path) });
        return text;
      },
    });
    const answers = new Map<string, string>();
    let reads = 0;
    return {
      kernel: copying(kernel, this.sources.kernel, (path) => kernel.name(path) !== `kernel${path}`),
      userland: {
        ...userland,
        ...copying(userland, this.sources.userland, (path) => !userland.isShipped(path)),
      },
      program: {
        name,
        file: file && { path: file.path, files: copying(file.files, this.sources.program, () => true) },
      },
      readDisk: (...parts) => {
        const [question, entry] = [parts.join(" "), readDisk(...parts)];
        const answer = JSON.stringify(entry);
        if (answers.get(question) !== answer && this.hasRoomFor(question + answer)) {
          answers.set(question, answer);
          this.disks.push({ read: reads, question, entry });
        }
        reads++;
        return entry;
      },
      checker: checker && {
        work: () => checker.work(),
        ask: (request, owner, step) => {
          const answer = checker.ask(request, owner, step);
          if (this.hasRoomFor(JSON.stringify(answer))) this.checkerAnswers.push({ step, answer });
          return answer;
        },
      },
    };
  }

  bootFor(system: System, job: Job): Boot {
    const boot = system.bootFor({ ...job, sources: this.copying(job.sources) });
    return (console) => this.record(boot, job, console);
  }

  private record(boot: Boot, job: Job, console: Console): Machine {
    const { interactive, colour, verbose } = console;
    const arrivals: RunCourse["arrivals"] = [];
    const machine = boot({
      ...console,
      arrivals: () => {
        const arrived = console.arrivals();
        for (const one of arrived) {
          const arrival = one.kind === "keys" ? { ...one, bytes: toCharacters(one.bytes) } : one;
          arrivals.push({ turn: machine.counts.turns, time: machine.time, arrival });
        }
        return arrived;
      },
      nextInput: () => {
        const piece = console.nextInput();
        const characters = toCharacters(piece ?? []);
        if (piece !== null && this.hasRoomFor(characters)) this.input.push(characters);
        return piece;
      },
      output: (channel, text) => {
        this.text += text;
        if (this.text.length > 2 * LONGEST_TEXT) this.text = this.text.slice(-LONGEST_TEXT);
        console.output(channel, text);
      },
    });
    machine.trace.listeners.add((event) => this.keepEvent(event));
    this.run = {
      job,
      machine,
      course: { kind: "run", sched: job.sched, interactive, colour, verbose, arrivals },
    };
    return machine;
  }

  private keepEvent(event: object): void {
    const text = this.lostEvents === 0 && this.events.length < MOST_EVENTS ? eventText(event) : undefined;
    if (text === undefined || text.length > LONGEST_EVENT) this.lostEvents++;
    else this.events.push(JSON.parse(text));
  }

  private saved(
    job: Omit<Job, "sched">,
    course: SavedRun["course"],
    view: Omit<SavedRun["view"], "events" | "lostEvents">,
  ): SavedRun {
    const { cores, seed, quantum, memory, clock, argv } = job;
    const { name, file } = job.sources.program;
    return {
      format: FORMAT,
      version: VERSION,
      release: version,
      machine: { cores, seed, quantum, memory, clock },
      program: { name, path: file?.path, argv: [...argv] },
      sources: this.sources,
      input: this.input,
      disks: this.disks,
      checker: this.checkerAnswers.length > 0 ? this.checkerAnswers : undefined,
      course,
      view: { ...view, lostEvents: this.lostEvents, events: this.events },
    };
  }

  /** The run so far, if a machine was made. */
  savedRun(title: string): SavedRun | undefined {
    if (this.run === undefined) return undefined;
    const { job, machine, course } = this.run;
    const { ending, counts } = machine;
    const end = toMs(machine.time);
    const how = ending ? `${OUTCOMES[ending.outcome]}, with status ${ending.status},` : "was stopped";
    return this.saved(
      job,
      { ...course, turns: counts.turns, steps: machine.position },
      {
        title,
        cores: job.cores,
        unit: "ms",
        end,
        ending: `The run ${how} after ${end.toFixed(1)} ms.`,
        text: this.text.slice(-LONGEST_TEXT),
      },
    );
  }

  savedCounterexample(
    title: string,
    given: Omit<Job, "sched"> & CheckSettings,
    found: { schedule: Schedule; report: CheckReport; input: Uint8Array },
  ): SavedRun {
    const job = withImplied(given);
    const { assumptions, moves, events, numbering } = found.schedule;
    const { sched, inKernel, races, starvation, inversions, spurious, outputs, reductions } = job;
    const settings = { sched, inKernel, races, starvation, inversions, spurious, outputs, reductions };
    for (const event of events) this.keepEvent(event);
    this.input.push(toCharacters(found.input));
    const { message, text } = found.report;
    return this.saved(
      job,
      { kind: "check", ...settings, knowledge: assumptions, moves: [...moves], numbering },
      {
        title,
        cores: hasOwnCores(job) ? 1 : job.cores,
        unit: "steps",
        end: numbering.starts.length + 1,
        ending: message,
        text,
      },
    );
  }
}
