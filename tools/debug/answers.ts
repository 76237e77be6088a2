// What a session answers. It is plain data: `wording.ts` turns it into text, and a page could draw it instead.
import type { Wait } from "../../base/trace/thread-model.ts";
import type { Move } from "../check/model/moves.ts";
import type { Core } from "../machine/context.ts";
import type { RoutineKind } from "../runtime/artifact.ts";

/** A thread's id, or for a core that has no thread, -1 less its index. */
export type ThreadId = number;

/** Why a run has no further step. */
export type RunEnd =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "panic" | "halted" | "saved run" | "schedule" }
  | { readonly kind: "time limit"; readonly ms: number }
  /** `message` is what the checker said of it. */
  | { readonly kind: "counterexample"; readonly message: string };

/** Something that has gone wrong in the run. A `description` is what a plain run prints. */
export type Fault =
  | { readonly kind: "crash" | "panic"; readonly description: string }
  | { readonly kind: "deadlock"; readonly isCycle: boolean };

export interface WatchedChange {
  readonly number: number;
  /** The watched expression, or the member of it that changed. */
  readonly label: string;
  /** The same for a write of the value that was there already. */
  readonly before: string;
  readonly after: string;
}

export type StopReason =
  /** The command has done what it was asked to. */
  | { readonly kind: "done" }
  /** So has `finish`, and this is the call's result. */
  | { readonly kind: "returned"; readonly value: string }
  | { readonly kind: "breakpoint"; readonly number: number; readonly conditionError?: string }
  | { readonly kind: "watchpoint"; readonly changes: readonly WatchedChange[] }
  | Fault
  | { readonly kind: "thread ended"; readonly name: string }
  | { readonly kind: "end"; readonly end: RunEnd }
  | { readonly kind: "step limit"; readonly steps: number }
  | { readonly kind: "start of run" | "never started" | "interrupted" };

export interface SourceLine {
  readonly line: number;
  readonly text: string;
}

/** How a call's caller was left, if that changed the core's mode. */
export type ModeChange = "system call" | "interrupt" | "start of user mode";

export interface FrameInfo extends SourceLine {
  /** The function's. */
  readonly name: string;
  readonly kind: RoutineKind;
  readonly file: string;
  /** Where the statement begins, if it stands at one that is not the first thing on its line. */
  readonly column: number | undefined;
  readonly enteredBy: ModeChange | undefined;
}

/** Where the selected thread stands. */
export interface Location {
  readonly thread: string;
  /** Missing if the thread is not running any code. */
  readonly frame: FrameInfo | undefined;
  /** The machine's count of steps. */
  readonly step: number;
  /** In a counterexample: the step of the checker's report, which is 0 before its first. */
  readonly reportStep: number | undefined;
  /** Missing under the checker, whose clock stands still. */
  readonly ms: number | undefined;
}

export interface StopReport {
  readonly reason: StopReason;
  /** Missing at an end that leaves nothing to look at. */
  readonly location: Location | undefined;
}

export interface VariableInfo {
  readonly name: string;
  readonly value: string;
}

export interface BreakpointInfo {
  readonly kind: "break";
  readonly number: number;
  readonly file: string;
  readonly line: number;
  readonly condition: string | undefined;
  /** Set if no file of that name was loaded. `nearest` is one that is, and has a name like it. */
  readonly pending?: { readonly nearest: string | null };
}

export interface WatchpointInfo {
  readonly kind: "watch";
  readonly number: number;
  readonly expression: string;
}

/** Anything that a thread can wait for. */
export interface WaitObject {
  readonly kind: Wait["on"];
  readonly name: string | null;
  readonly number: number;
  readonly owner: string | undefined;
}

export interface ThreadInfo {
  readonly id: ThreadId;
  readonly name: string;
  readonly isSelected: boolean;
  readonly priority: number;
  readonly base: number;
  readonly state: "ready" | "running" | "blocked" | "ended";
  readonly core: number | null;
  readonly waitsFor: WaitObject | undefined;
  /** Its innermost call in the program's own files. Missing if it has yet to start. */
  readonly frame: FrameInfo | undefined;
}

export interface CoreInfo extends Pick<Core, "index" | "state" | "inUserMode" | "interruptsEnabled"> {
  /** It takes the next step. */
  readonly isNext: boolean;
  readonly thread: string | undefined;
  readonly frame: FrameInfo | undefined;
}

export interface LockInfo extends WaitObject {
  readonly waiters: string[];
}

export interface Listing {
  readonly lines: readonly SourceLine[];
  /** The selected call's line, if it is in this file. */
  readonly current: number | undefined;
}

/** The moves that the user can pick from, or why there is none. */
export type Menu =
  | {
      readonly kind: "moves";
      readonly moves: readonly (Pick<Move, "kind" | "answer"> & {
        readonly thread: string;
        readonly frame: FrameInfo | undefined;
      })[];
    }
  | { readonly kind: "failure"; readonly description: string }
  | { readonly kind: "exit" | "deadlock" };

/** What a picked thread did on one line, in the words of the checker's report. With no notes, nothing shared. */
export interface PickedLine {
  readonly thread: string;
  readonly place: { readonly file: string; readonly line: number } | undefined;
  readonly notes: readonly string[];
}

export interface PickReport {
  readonly lines: readonly PickedLine[];
  /** The thread that was asked for could not move, or not as often as it was asked to. */
  readonly isRefused: boolean;
  readonly menu: Menu;
}

/** The first difference from the saved run. Events are given as text, and as undefined where there is none. */
export type Divergence =
  | { readonly kind: "event"; readonly number: number; readonly saved?: string; readonly now?: string }
  | { readonly kind: "steps"; readonly saved: number; readonly now: number }
  | { readonly kind: "move"; readonly number: number };

/** What a session tells while a command is still running. */
export type Notice =
  /** The program's own, so it may hold anything. */
  | { readonly kind: "output"; readonly text: string; readonly position: number }
  /** A saved run has been run again up to `reason`, and was the same. */
  | { readonly kind: "verified"; readonly reason: StopReason }
  | { readonly kind: "divergence"; readonly divergence: Divergence }
  | { readonly kind: "watchpoints deleted"; readonly numbers: readonly number[] }
  | { readonly kind: "picking begins" };
