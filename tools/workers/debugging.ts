// A debugging session in a worker. Each command answers with all that the page shows.
import { takeMessages } from "../browser/tasks.ts";
import type { Location, StopReport, ThreadId, VariableInfo } from "../debug/answers.ts";
import type { Interruptible } from "../debug/control.ts";
import { type ResumeKind, Session } from "../debug/session.ts";
import { CommandError } from "../debug/stack.ts";
import type { Target } from "../debug/target.ts";
import { frameText, noticeText, reasonText, stateText } from "../debug/wording.ts";
import { plainText } from "../saved/plain-text.ts";

const MOST_ROWS = 100;
const LONGEST_OUTPUT = 20_000;

export interface Line {
  readonly file: string;
  readonly line: number;
}

export interface ThreadRow {
  readonly id: ThreadId;
  readonly name: string;
  readonly priority: string;
  readonly state: string;
  readonly isBlocked: boolean;
  readonly isSelected: boolean;
  readonly place: Line | undefined;
}

export interface Inspection {
  /** Why the run has stopped here. Empty if it has simply done what it was asked to. */
  readonly reason: string;
  readonly isFault: boolean;
  readonly location: Location | undefined;
  readonly threads: readonly ThreadRow[];
  readonly calls: readonly { readonly text: string; readonly isSelected: boolean }[];
  readonly variables: readonly VariableInfo[];
  /** The end of what has been printed up to here. */
  readonly output: string;
}

export class Debugging {
  private readonly session: Session;
  private output: { readonly text: string; readonly position: number }[] = [];
  private remarks: string[] = [];
  private lastStop: StopReport | undefined;

  constructor(
    target: Target,
    private readonly isInterrupted: () => boolean,
  ) {
    this.session = new Session(target, (notice) => {
      if (notice.kind === "output") this.output.push(notice);
      else if (notice.kind === "divergence") this.remarks.push(noticeText(notice));
      if (this.output.length > 2 * LONGEST_OUTPUT) this.output = this.output.slice(-LONGEST_OUTPUT);
    });
  }

  start(): Promise<Inspection> {
    return this.finish(this.session.start());
  }

  resume(kind: ResumeKind, isReverse: boolean, breakpoints: readonly Line[]): Promise<Inspection> {
    const { session } = this;
    session.deleteBreakpoints(session.breakpoints().map(({ number }) => number));
    for (const { file, line } of breakpoints) {
      try {
        if (session.hasFile(file)) session.setBreakpoint(`${file}:${line}`);
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        this.remarks.push(error.message);
      }
    }
    return this.finish(session.resume(kind, isReverse));
  }

  goToEndOfStep(step: number, thread: ThreadId): Promise<Inspection> {
    return this.finish(this.session.goToEndOfStep(step, thread));
  }

  selectThread(thread: ThreadId): Inspection {
    this.session.selectThread(String(thread));
    return this.inspect(this.session.location());
  }

  selectFrame(index: number): Inspection {
    this.session.selectFrame(index);
    return this.inspect(this.session.location());
  }

  evaluate(expression: string): VariableInfo {
    return this.session.evaluate(expression);
  }

  private async finish(command: Interruptible<StopReport>): Promise<Inspection> {
    let step = command.next();
    while (!step.done) {
      await takeMessages();
      step = command.next(this.isInterrupted());
    }
    this.lastStop = step.value;
    const { position } = this.session.debuggee;
    this.output = this.output.filter((piece) => piece.position <= position);
    return this.inspect(step.value.location);
  }

  private inspect(location: Location | undefined): Inspection {
    const { session } = this;
    const reason = this.lastStop?.reason ?? { kind: "done" };
    // The page sets its breakpoints anew for each command, so their numbers mean nothing.
    const words = reason.kind === "breakpoint" ? "Breakpoint." : reasonText(reason);
    const locals = session.locals();
    const globals = session.globals().filter(({ name }) => !locals.some((local) => local.name === name));
    const threads = session.threads().map((thread): ThreadRow => {
      const { id, name, base, priority, isSelected, frame, state } = thread;
      const urgency = base === priority ? String(priority) : `${priority} (base ${base})`;
      return {
        id,
        name,
        isSelected,
        priority: urgency,
        state: stateText(thread),
        isBlocked: state === "blocked",
        place: frame,
      };
    });
    const calls = location === undefined ? [] : session.backtrace();
    // Below a program's calls lie the kernel's, which only started its thread.
    const bottom = calls.findIndex(({ enteredBy }) => enteredBy === "start of user mode");
    calls.length = Math.min(bottom < session.frame ? calls.length : bottom + 1, MOST_ROWS);
    return {
      reason: [words, ...this.remarks.splice(0)].join("\n").trim(),
      isFault: ["crash", "panic", "deadlock"].includes(reason.kind),
      location,
      threads: threads.filter(({ isSelected }, index) => isSelected || index < MOST_ROWS),
      calls: calls.map((call, index) => ({ text: frameText(call), isSelected: index === session.frame })),
      variables: [...locals, ...globals].slice(0, MOST_ROWS),
      output: plainText(
        this.output
          .map(({ text }) => text)
          .join("")
          .slice(-LONGEST_OUTPUT),
      ),
    };
  }
}
