// Puts a session's answers into words and tables, for a terminal.
import type {
  BreakpointInfo,
  CoreInfo,
  Divergence,
  FrameInfo,
  Listing,
  Location,
  LockInfo,
  Menu,
  Notice,
  PickedLine,
  RunEnd,
  SourceLine,
  StopReason,
  ThreadInfo,
  VariableInfo,
  WaitObject,
  WatchedChange,
  WatchpointInfo,
} from "./answers.ts";

const MOST_ROWS = 100;
const MOST_FRAMES = 40;
const LONGEST_LINE = 200;

export function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const cells = [headings, ...rows.slice(0, MOST_ROWS)].map((row) => row.map(String));
  const widths = headings.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const lines = cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return [...lines, ...(rows.length > MOST_ROWS ? [`and ${rows.length - MOST_ROWS} more`] : [])].join("\n");
}

// Stops.

function endText(end: RunEnd): string {
  switch (end.kind) {
    case "exit":
      return `The program has ended, with status ${end.status}.`;
    case "panic":
      return "The kernel has panicked.";
    case "halted":
      return "Every core is halted, and no interrupt can ever come.";
    case "time limit":
      return `The run has reached its limit of ${end.ms} ms (--max-time).`;
    case "saved run":
      return "The saved run ends here.";
    case "counterexample":
      return `The counterexample ends here. ${end.message}`;
    case "schedule":
      return "The schedule ends here. pick adds to it.";
  }
}

function changeText({ number, label, before, after }: WatchedChange): string {
  const values =
    before === after
      ? `Written again, with the same value = ${before}`
      : `Old value = ${before}\nNew value = ${after}`;
  return `Watchpoint ${number}: ${label}\n${values}`;
}

/** Empty for a command that has simply done what it was asked to. */
export function reasonText(reason: StopReason): string {
  switch (reason.kind) {
    case "done":
      return "";
    case "returned":
      return `Value returned = ${reason.value}`;
    case "breakpoint":
      return reason.conditionError === undefined
        ? `Breakpoint ${reason.number}`
        : `Breakpoint ${reason.number}, whose condition failed: ${reason.conditionError}`;
    case "watchpoint":
      return [...new Set(reason.changes.map(changeText))].join("\n");
    case "crash":
    case "panic":
      return reason.description.trimEnd();
    case "deadlock":
      return `Deadlock: ${reason.isCycle ? "a cycle of waits has closed" : "no thread of the process can ever run again"}.`;
    case "thread ended":
      return `${reason.name} has ended.`;
    case "end":
      return endText(reason.end);
    case "step limit":
      return `Nothing stopped it in ${reason.steps} steps.`;
    case "start of run":
      return "The run starts here.";
    case "never started":
      return "The program never starts.";
    case "interrupted":
      return "Interrupted.";
  }
}

function divergenceText(divergence: Divergence): string {
  if (divergence.kind === "move") return `move ${divergence.number} cannot be made`;
  const { saved = "nothing more", now = "nothing more" } = divergence;
  return divergence.kind === "steps"
    ? `it took ${saved} steps, but now takes ${now}`
    : `at event ${divergence.number} the file has ${saved}, but now there is ${now}`;
}

/** With its line break, since a program's output need not end in one. */
export function noticeText(notice: Notice): string {
  switch (notice.kind) {
    case "output":
      return notice.text;
    case "verified":
      return notice.reason.kind === "end"
        ? "The run repeats exactly as it was saved.\n"
        : `${reasonText(notice.reason)} So far the run is as it was saved.\n`;
    case "divergence":
      return (
        `The run diverges from the saved one: ${divergenceText(notice.divergence)}.\n` +
        "The file was edited, or another release made it. sojourn view still shows it as it was.\n"
      );
    case "watchpoints deleted":
      return `Deleted watchpoint ${notice.numbers.join(", ")}, which belongs to another schedule.\n`;
    case "picking begins":
      return "You are the scheduler now, from the program's first spawn. start gives the kernel its job back.\n";
  }
}

// Frames and source.

export function frameText({ name, kind, file, line }: FrameInfo): string {
  const what =
    kind === "module" ? "the top level" : kind === "constructor" ? `new ${name}` : name || "a function";
  return `${what} at ${file}:${line}`;
}

function placeText(frame: FrameInfo | undefined): string {
  return frame === undefined ? "not yet started" : frameText(frame);
}

function numbered({ line, text }: SourceLine, arrow: string): string {
  return `${arrow} ${String(line).padStart(4)}  ${text.slice(0, LONGEST_LINE)}`;
}

export function listingText({ lines, current }: Listing): string {
  return lines.map((one) => numbered(one, one.line === current ? "=>" : "  ").trimEnd()).join("\n");
}

export function locationText({ thread, frame, step, reportStep, ms }: Location): string {
  if (frame === undefined) return `${thread} is not running any code.`;
  const time = ms === undefined ? "" : `, ${ms.toFixed(3)} ms`;
  const inReport = reportStep === 0 ? "before step 1 of the report" : `step ${reportStep} of the report`;
  const when = reportStep === undefined ? `step ${step}${time}` : inReport;
  const source = listingText({ lines: [frame], current: frame.line });
  const heading = `${thread}, in ${frameText(frame)} (${when})`;
  if (frame.column === undefined || frame.column > LONGEST_LINE) return `${heading}\n${source}`;
  const before = numbered({ ...frame, text: frame.text.slice(0, frame.column - 1) }, "=>");
  return `${heading}\n${source}\n${before.replace(/[^\t]/gu, " ")}^`;
}

/** With a `count`, only so many of the innermost frames, or if it is negative of the outermost. */
export function backtraceText(frames: readonly FrameInfo[], selected: number, count?: number): string {
  const lines = frames.map((frame, index) => {
    const crossing = frame.enteredBy === undefined ? "" : `\n     ── ${frame.enteredBy} ──`;
    return `${index === selected ? "*" : " "}${`#${index}`.padEnd(3)} ${frameText(frame)}${crossing}`;
  });
  if (count !== undefined && Math.abs(count) < lines.length) {
    const rest = `     … ${lines.length - Math.abs(count)} more`;
    return (count < 0 ? [rest, ...lines.slice(count)] : [...lines.slice(0, count), rest]).join("\n");
  }
  const excess = count === undefined ? lines.length - MOST_FRAMES : 0;
  if (excess > 1) lines.splice(MOST_FRAMES / 2, excess, `     … ${excess} more`);
  return lines.join("\n") || "No stack.";
}

export function variablesText(variables: readonly VariableInfo[]): string {
  return variables.map(({ name, value }) => `${name} = ${value}`).join("\n") || "No locals.";
}

// Breakpoints and watchpoints.

export function didYouMean(guess: string | null): string {
  return guess === null ? "" : ` Did you mean ${guess}?`;
}

function subjectOf(point: BreakpointInfo | WatchpointInfo): string {
  if (point.kind === "watch") return point.expression;
  return `${point.file}:${point.line}${point.condition === undefined ? "" : ` if ${point.condition}`}`;
}

export function newPointText(point: BreakpointInfo | WatchpointInfo): string {
  if (point.kind === "watch") return `Watchpoint ${point.number}: ${subjectOf(point)}`;
  const pending =
    point.pending && `, once a file of that name is loaded.${didYouMean(point.pending.nearest)}`;
  return `Breakpoint ${point.number} at ${subjectOf(point)}${pending ?? ""}`;
}

export function pointTable(points: readonly (BreakpointInfo | WatchpointInfo)[]): string {
  const rows = points.map((point) => [point.number, point.kind, subjectOf(point)]);
  return rows.length === 0 ? "No breakpoints or watchpoints." : table(["number", "kind", "on"], rows);
}

// Threads, cores and locks.

function objectText({ kind, name, number }: WaitObject): string {
  return name === null ? `${kind} #${number}` : `${kind} "${name}"`;
}

export function stateText({ state, core, waitsFor }: ThreadInfo): string {
  if (state === "running") return `running on core ${core}`;
  if (waitsFor === undefined) return state;
  const { kind, name, owner } = waitsFor;
  if (kind === "sleep" || kind === "park") return kind === "park" ? "parked" : "asleep";
  if (kind === "join" || kind === "child") return `waits for ${name} to end`;
  return `waits for ${objectText(waitsFor)}${owner === undefined ? "" : `, held by ${owner}`}`;
}

export function threadTable(threads: readonly ThreadInfo[]): string {
  const rows = threads.map((thread) => {
    const { id, name, base, priority, isSelected, frame } = thread;
    const urgency = base === priority ? priority : `${priority} (base ${base})`;
    return [isSelected ? "*" : "", id, name, urgency, stateText(thread), placeText(frame)];
  });
  return rows.length === 0
    ? "There are no threads."
    : table(["", "id", "name", "priority", "state", "in"], rows);
}

export function coreTable(cores: readonly CoreInfo[]): string {
  if (cores.length === 0)
    return "In this schedule any ready thread may run next, so cores play no part. threads lists them.";
  const rows = cores.map(({ isNext, index, state, inUserMode, interruptsEnabled, thread, frame }) => [
    isNext ? "*" : "",
    index,
    state,
    inUserMode ? "user" : "kernel",
    interruptsEnabled ? "on" : "off",
    thread ?? "-",
    frame ? frameText(frame) : "",
  ]);
  return table(["", "core", "state", "mode", "interrupts", "thread", "in"], rows);
}

export function lockTable(locks: readonly LockInfo[]): string {
  const rows = locks.map((lock) => [objectText(lock), lock.owner ?? "-", lock.waiters.join(", ") || "-"]);
  return rows.length === 0 ? "No lock is held or waited for." : table(["lock", "owner", "waiters"], rows);
}

// Being the scheduler.

const MOVES = {
  service: "goes on in the kernel",
  "slice end": "its time slice ends",
  "time-out": "its wait times out",
  device: "a device acts",
  "spurious wake-up": "wakes for no reason",
  drain: "its oldest buffered store reaches memory",
};

export function menuText(menu: Menu): string {
  if (menu.kind === "moves") {
    const rows = menu.moves.map(({ kind, thread, answer, frame }, index) => [
      `#${index + 1}`,
      thread,
      kind === "step" ? placeText(frame) : kind === "choice" ? `choose gives ${answer}` : MOVES[kind],
    ]);
    return table(["pick", "thread", "next"], rows);
  }
  if (menu.kind === "exit") return "The program has ended. undo takes a pick back.";
  const what =
    menu.kind === "failure"
      ? menu.description.trimEnd()
      : "Deadlock: threads and locks show who waits for what.";
  return `${what}\nundo takes a pick back.`;
}

export function pickedText({ thread, place, notes }: PickedLine): string {
  if (notes.length === 0) return `${thread} does nothing that another thread could see.`;
  return `${thread}${place ? ` at ${place.file}:${place.line}` : ""}: ${notes.join("; ")}`;
}
