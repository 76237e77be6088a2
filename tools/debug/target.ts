// What is being debugged: a program on the host, or a saved run.
import { Knowledge } from "../check/model/knowledge.ts";
import type { Subject } from "../check/model/world.ts";
import { type CheckSettings, DEFAULT_CHECK } from "../check/settings.ts";
import type { Job, System } from "../host/system.ts";
import type { SourceFile } from "../runtime/values.ts";
import { type SavedRun, toBytes } from "../saved/format.ts";
import { ReplayingSystem } from "../saved/replaying-system.ts";
import { MovePlayback, type MoveScript } from "./move-playback.ts";
import { RunPlayback } from "./run-playback.ts";
import type { Playback } from "./stage.ts";

export interface Target {
  /** The program's first, and then the kernel's. */
  readonly files: readonly SourceFile[];
  readonly isSaved: boolean;
  play(): Playback;
  /** A schedule with no moves yet, in which every shared access is a point to switch at. */
  readonly blank: MoveScript;
}

function describe(
  system: System,
  job: Job,
  input: readonly (readonly number[])[],
): Pick<Target, "files" | "blank"> {
  const software = system.load(job);
  const settings: CheckSettings = {
    ...job,
    ...DEFAULT_CHECK,
    races: false,
    reductions: false,
    spurious: false,
  };
  const subject: Subject = { ...software, settings, input: () => Uint8Array.from(input.flat()) };
  const knowledge = Object.assign(new Knowledge(), { readsInput: true }).toRecord();
  return {
    files: [...software.first.program.toReversed(), ...software.kernel].map(({ file }) => file),
    blank: { subject, knowledge, moves: [] },
  };
}

/** Throws a `LoadError` if the program does not compile. */
export function programTarget(
  system: System,
  job: Job,
  input: readonly (readonly number[])[],
  maxTime?: number,
): Target {
  return {
    ...describe(system, job, input),
    isSaved: false,
    play: () => new RunPlayback({ system, job, input, maxTime }),
  };
}

export function savedTarget({ root, compile }: System, saved: SavedRun): Target {
  const { machine, program, course, view } = saved;
  const system = new ReplayingSystem(root, compile, saved);
  const job: Job = {
    ...machine,
    sched: course.sched ?? "priority",
    program: program.name,
    argv: program.argv,
    directory: "",
  };
  const input = saved.input.map(toBytes);
  const { files, blank } = describe(system, job, input);
  const expected = { events: view.events, isWhole: view.lostEvents === 0 };
  const play = (): Playback => {
    if (course.kind === "run")
      return new RunPlayback({ system, job, input, saved: { ...course, ...expected } });
    const settings: CheckSettings = { ...DEFAULT_CHECK, ...machine, ...course };
    const { knowledge, moves } = course;
    return new MovePlayback({
      subject: { ...blank.subject, settings },
      knowledge,
      moves,
      saved: { ...expected, message: view.ending },
    });
  };
  return { files, blank, isSaved: true, play };
}
