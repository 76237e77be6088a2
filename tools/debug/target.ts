// What is being debugged: a program on the host, or a saved run.
import { Assumptions } from "../check/model/assumptions.ts";
import type { Subject } from "../check/model/state-space.ts";
import { type CheckSettings, DEFAULT_CHECK } from "../check/settings.ts";
import type { SourceFile } from "../runtime/values.ts";
import { type SavedRun, toBytes } from "../saved/format.ts";
import { sourcesOf } from "../saved/sources.ts";
import type { Job, System } from "../system/system.ts";
import type { Playback } from "./debuggee.ts";
import { MovePlayback, type MoveScript } from "./move-playback.ts";
import { RunPlayback } from "./run-playback.ts";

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
  const assumptions = { ...new Assumptions().toRecord(), facts: ["readsInput"] };
  return {
    files: [...software.first.program.toReversed(), ...software.kernel].map(({ file }) => file),
    blank: { subject, assumptions, moves: [] },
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

export function savedTarget(system: System, saved: SavedRun): Target {
  const { machine, program, course, view } = saved;
  const job: Job = {
    ...machine,
    sched: course.sched ?? "priority",
    sources: sourcesOf(saved),
    argv: program.argv,
  };
  const input = saved.input.map(toBytes);
  const { files, blank } = describe(system, job, input);
  const expected = { events: view.events, isWhole: view.lostEvents === 0 };
  const play = (): Playback => {
    if (course.kind === "run")
      return new RunPlayback({ system, job, input, saved: { ...course, ...expected } });
    const settings: CheckSettings = { ...DEFAULT_CHECK, ...machine, ...course };
    const { knowledge: assumptions, moves, numbering } = course;
    return new MovePlayback({
      subject: { ...blank.subject, settings },
      assumptions,
      moves,
      numbering,
      saved: { ...expected, message: view.ending },
    });
  };
  return { files, blank, isSaved: true, play };
}
