// The checker as a service to a running machine, for `check` at the shell's prompt.
//
// The search's machine and the one that asks share one processor, so a search cannot run inside an instruction.
// An instruction only reads the last answer. The search then goes on for one slice, once the burst is over.
import * as v from "valibot";
import { LoadError } from "../loader/errors.ts";
import { active } from "../machine/active.ts";
import { FileNeeded, filesFrom } from "../machine/firmware.ts";
import type { CheckerPort } from "../machine/host-input.ts";
import type { CheckerAnswer } from "../machine/interface/cpu.d.ts";
import { isNumericOption, unmetRange } from "../system/ranges.ts";
import { DEFAULT_SETTINGS } from "../system/settings.ts";
import type { Sources } from "../system/sources.ts";
import type { System } from "../system/system.ts";
import { type CheckJob, checkWithinBounds, WIDTH_WITHOUT_TERMINAL } from "./bounds.ts";
import { DEFAULT_CHECK, type Search, statusFor } from "./settings.ts";

/** Changing machines is slow, so a slice spans several of the search's pauses. It is a count, so that runs repeat. */
const PAUSES_TO_A_SLICE = 5;
/** Someone at a terminal may press Ctrl-C, so there a slice also ends after this long on the wall clock. */
const LONGEST_SLICE_MS = 100;

const SWITCHES = [...Object.keys(DEFAULT_CHECK), "full", "json"];
const CHOICES = new Map([
  ["memory", ["sc", "tso"]],
  ["clock", ["real", "ideal"]],
]);

/** Any program can execute the instruction, so nothing in a request is taken on trust. */
const START = v.object({
  kind: v.literal("start"),
  program: v.string(),
  files: v.nullable(v.record(v.string(), v.nullable(v.string()))),
  argv: v.array(v.string()),
  input: v.nullable(v.string()),
  terminal: v.nullable(
    v.object({
      columns: v.pipe(v.number(), v.safeInteger(), v.minValue(1), v.maxValue(10_000)),
      colour: v.boolean(),
    }),
  ),
  options: v.record(v.string(), v.union([v.string(), v.number(), v.boolean()])),
});
const REQUEST = v.variant("kind", [START, v.object({ kind: v.picklist(["poll", "stop"]) })]);

/** The program reads its standard input, which was not sent along. */
class InputNeeded extends Error {}

function unmetExpectation(name: string, value: unknown): string | undefined {
  if (isNumericOption(name)) return unmetRange(name, value);
  if (name === "sched") return typeof value === "string" ? undefined : "a name";
  const choices = CHOICES.get(name);
  if (choices !== undefined) return choices.includes(value as string) ? undefined : choices.join(" or ");
  if (!SWITCHES.includes(name)) return "left out, as check has no such flag";
  return typeof value === "boolean" ? undefined : "true or false";
}

function requireValid(options: object): void {
  for (const [name, value] of Object.entries(options)) {
    const expected = unmetExpectation(name, value);
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (expected !== undefined) throw new LoadError(`check: --${flag} must be ${expected}`);
  }
}

/** Throws a `LoadError`, a `FileNeeded` or an `InputNeeded`, at any slice. */
function* searchFor(
  system: System,
  own: Sources,
  request: v.InferOutput<typeof START>,
): Search<CheckerAnswer> {
  const { program, files, argv, input, terminal, options } = request;
  requireValid(options);
  const name = program.slice(program.lastIndexOf("/") + 1);
  const file = files === null ? undefined : { files: filesFrom(files), path: program };
  const job: CheckJob = {
    ...DEFAULT_SETTINGS,
    ...DEFAULT_CHECK,
    ...options,
    sources: { ...own, program: { name, file } },
    argv,
    input(): Uint8Array {
      if (input === null) throw new InputNeeded();
      return new TextEncoder().encode(input);
    },
  };
  const screen = options.json ? null : terminal;
  const layout = {
    width: screen?.columns ?? WIDTH_WITHOUT_TERMINAL,
    colour: screen?.colour ?? false,
    full: options.full === true,
  };
  const report = yield* checkWithinBounds(system, job, layout);
  return {
    kind: "done",
    output: options.json ? `${JSON.stringify(report)}\n` : report.text,
    status: statusFor(report),
  };
}

interface Task {
  /** Null once it has ended. */
  search: Search<CheckerAnswer> | null;
  answer: CheckerAnswer;
  readonly isAtTerminal: boolean;
  stopReason?: string;
  /** Where the processor stood when the last slice ended. */
  processor?: typeof active;
}

export class CheckerService implements CheckerPort {
  /** One for each process. When the process has gone, so has its search. */
  private readonly tasks = new WeakMap<object, Task>();
  private readonly due = new Set<Task>();

  /** A search boots the kernel and userland of `sources`, and sees its disks. */
  constructor(
    private readonly system: System,
    private readonly sources: Sources,
  ) {}

  ask(message: unknown, owner: object): CheckerAnswer {
    const parsed = v.safeParse(REQUEST, message, { abortEarly: true });
    if (!parsed.success)
      return {
        kind: "refused",
        message: `the request's ${v.getDotPath(parsed.issues[0]) ?? "kind"} is missing or wrong`,
      };
    const request = parsed.output;
    if (request.kind === "start")
      this.tasks.set(owner, {
        search: searchFor(this.system, this.sources, request),
        answer: { kind: "searching", states: 0 },
        isAtTerminal: request.terminal !== null,
      });
    const task = this.tasks.get(owner);
    if (task === undefined) return { kind: "refused", message: "no search has been started" };
    if (request.kind === "stop") task.stopReason = "it was interrupted";
    if (task.search !== null) this.due.add(task);
    return task.answer;
  }

  work(): boolean {
    if (this.due.size === 0) return false;
    const asking = { ...active };
    for (const task of this.due) {
      task.processor?.machine.activate(task.processor.core);
      task.answer = this.runSlice(task);
      if (task.answer.kind !== "searching") task.search = null;
      task.processor = task.search === null ? undefined : { ...active };
    }
    this.due.clear();
    asking.machine.activate(asking.core);
    return true;
  }

  private runSlice(task: Task): CheckerAnswer {
    try {
      const search = task.search as Search<CheckerAnswer>;
      const { platform } = this.system;
      const end = task.isAtTerminal ? platform.now() + LONGEST_SLICE_MS : Infinity;
      let step = search.next(task.stopReason);
      for (let count = 1; !step.done; count++) {
        // The machine that asks would otherwise end one of its own processes, for memory that the search has used.
        const isShort = platform.isMemoryShort();
        if (!isShort && (count >= PAUSES_TO_A_SLICE || platform.now() > end)) break;
        step = search.next(isShort ? "the host is short of memory" : undefined);
      }
      return step.done ? step.value : { kind: "searching", states: step.value.states };
    } catch (error) {
      if (error instanceof FileNeeded) return { kind: "needs file", path: error.path };
      if (error instanceof InputNeeded) return { kind: "needs input" };
      if (error instanceof LoadError) return { kind: "refused", message: error.message };
      throw error;
    }
  }
}
