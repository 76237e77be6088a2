// The worker that runs guest code. The page starts one for each job: the live machine, a search, a debugging
// session, a grading. So each has the emulated processor to itself, and ending one ends nothing else.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { ParserNeeded, startParser } from "../browser/parser.ts";
import { browserPlatform } from "../browser/platform.ts";
import { type Shipped, unpackShipped } from "../browser/shipped.ts";
import { CheckerService } from "../check/service.ts";
import { SearchStopped } from "../check/settings.ts";
import type { ThreadId, VariableInfo } from "../debug/answers.ts";
import type { ResumeKind } from "../debug/session.ts";
import { CommandError } from "../debug/stack.ts";
import { programTarget, savedTarget } from "../debug/target.ts";
import { examine } from "../grade/judge/examine.ts";
import type { Result } from "../grade/judge/finding.ts";
import { type Lab, readLab } from "../grade/lab.ts";
import { programOf, readGuestCode, type Supplies, type Task } from "../grade/programs.ts";
import { subfolder, type Tree } from "../grade/tree.ts";
import type { Configuration, Request } from "../live/protocol.ts";
import { LoadError } from "../loader/errors.ts";
import type { WindowSize } from "../machine/host-input.ts";
import { startLab, withSupport } from "../project/lab-start.ts";
import { jobFor, type Subject } from "../project/sources.ts";
import type { SavedRun } from "../saved/format.ts";
import type { Platform } from "../system/platform.ts";
import { System } from "../system/system.ts";
import { reply, serve } from "./calls.ts";
import { type CheckResult, check } from "./checking.ts";
import { Debugging, type Inspection, type Line } from "./debugging.ts";
import { LiveMachine, type MachineNotice } from "./machine.ts";

export type EngineNotice = MachineNotice | { readonly kind: "progress"; readonly states: number };

/** The debugger needs several times what its machine has. */
const DEBUGGED_MEMORY = 96 * 2 ** 20;

let shipped: Shipped;
let platform: Platform;
let system: System | undefined;
let supplies: Supplies | undefined;
let machine: LiveMachine | undefined;
let debugging: Debugging;
let isInterrupted = false;
/** The live machine's /host. */
const hostFiles = new Map<string, string>();

function notify(notice: EngineNotice): void {
  reply({ kind: "notice", notice });
}

function theSystem(): System {
  system ??= new System(platform);
  return system;
}

function theSupplies(): Supplies {
  supplies ??= { shipped: readGuestCode(shipped.folder), sha256: (text) => bytesToHex(sha256(text)) };
  return supplies;
}

function labNamed(name: string): Lab {
  return readLab(subfolder(shipped.folder, `labs/${name}`));
}

/** True once for each call of `interrupt`. */
function takeInterrupt(): boolean {
  const was = isInterrupted;
  isInterrupted = false;
  return was;
}

const methods = {
  /** Comes first. */
  setUp(files: Uint8Array, compiled: Uint8Array): void {
    shipped = unpackShipped(files);
    platform = browserPlatform(shipped.texts, compiled);
  },

  /** Only `boot` can do without it. */
  startParser,

  interrupt(): void {
    isInterrupted = true;
  },

  // The live machine.

  setHostFiles(files: Tree): void {
    hostFiles.clear();
    for (const [path, text] of files) hostFiles.set(path, text);
  },

  /** False if it must be called again once the parser has started. */
  boot(configuration: Configuration, size: WindowSize): boolean {
    try {
      const job = jobFor(shipped.texts, { ...configuration, files: hostFiles });
      const sources = { ...job.sources, checker: new CheckerService(theSystem(), job.sources) };
      machine = new LiveMachine(theSystem().bootFor({ ...job, sources }), configuration, size, notify);
      return true;
    } catch (error) {
      if (error instanceof ParserNeeded) return false;
      throw error;
    }
  },

  switchOff(): void {
    machine?.switchOff();
    machine = undefined;
  },

  obey: (request: Request): void => machine?.obey(request),

  // The checker and the debugger.

  check: (subject: Subject): Promise<CheckResult> =>
    check(theSystem(), shipped.texts, subject, {
      isInterrupted: takeInterrupt,
      progress: (states) => notify({ kind: "progress", states }),
    }),

  debug(what: Subject | SavedRun): Promise<Inspection> {
    const target =
      "course" in what
        ? savedTarget(theSystem(), what)
        : programTarget(
            new System({ ...platform, countedMemory: DEBUGGED_MEMORY }),
            jobFor(shipped.texts, what),
            [],
          );
    isInterrupted = false;
    debugging = new Debugging(target, takeInterrupt);
    return debugging.start();
  },

  resume(kind: ResumeKind, isReverse: boolean, breakpoints: readonly Line[]): Promise<Inspection> {
    isInterrupted = false;
    return debugging.resume(kind, isReverse, breakpoints);
  },
  restart: (): Promise<Inspection> => debugging.start(),
  goToEndOfStep: (step: number, thread: ThreadId): Promise<Inspection> =>
    debugging.goToEndOfStep(step, thread),
  selectThread: (thread: ThreadId): Inspection => debugging.selectThread(thread),
  selectFrame: (index: number): Inspection => debugging.selectFrame(index),
  evaluate: (expression: string): VariableInfo => debugging.evaluate(expression),

  // Labs.

  startLab: (name: string): Tree => startLab(shipped.folder, labNamed(name)),
  withSupport: (name: string, files: Tree, carriesLab: boolean): Tree =>
    withSupport(shipped.folder, labNamed(name), files, carriesLab),
  examine: (task: Task): Result => examine({ ...theSupplies(), system: theSystem() }, task),
  programOf: (task: Task): Tree => programOf(theSupplies(), task),
};

export type Engine = typeof methods;

serve(methods, (error) => [LoadError, CommandError, SearchStopped].some((kind) => error instanceof kind));
