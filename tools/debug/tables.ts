// The debugger's lists: threads, cores, locks, calls and source lines.

import type { ThreadState } from "../../base/trace/thread-model.ts";
import type { SourceFile } from "../runtime/values.ts";
import type { Actor, Debuggee } from "./debuggee.ts";
import { type Call, callsOf, describeCall, linesOf, ownCall } from "./stack.ts";

const MOST_ROWS = 100;
const MOST_CALLS = 40;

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

export function whereIs(debuggee: Debuggee, actor: Actor): string {
  const calls = callsOf(debuggee, actor);
  return calls.length === 0 ? "not yet started" : describeCall(calls[ownCall(calls)]);
}

function objectName(kind: string, name: string | null, number: number): string {
  return name === null ? `${kind} #${number}` : `${kind} "${name}"`;
}

function describeState(debuggee: Debuggee, thread: ThreadState): string {
  const { state, wait } = thread;
  const { cores, holds } = debuggee.model;
  if (state === "running") return `running on core ${[...cores].find(([, other]) => other === thread)?.[0]}`;
  if (state !== "blocked" || wait === null) return state;
  if (wait.on === "sleep" || wait.on === "park") return wait.on === "park" ? "parked" : "asleep";
  if (wait.on === "join" || wait.on === "child") return `waits for ${wait.name} to end`;
  const holder = wait.on === "mutex" ? holds.get(wait.object) : undefined;
  return `waits for ${objectName(wait.on, wait.name, wait.object)}${holder ? `, held by ${debuggee.nameOf(holder.thread)}` : ""}`;
}

/** A thread with a core of its own is never kept from running, so its core means nothing. */
export function threadTable(debuggee: Debuggee, selected: Actor, hasOwnCores: boolean): string {
  const rows = [...debuggee.model.threads.values()].map((thread) => {
    const { id, name, base, priority } = thread;
    const urgency = base === priority ? priority : `${priority} (base ${base})`;
    return [
      id === selected ? "*" : "",
      id,
      name,
      urgency,
      hasOwnCores && thread.state === "running" ? "ready" : describeState(debuggee, thread),
      whereIs(debuggee, id),
    ];
  });
  return rows.length === 0
    ? "There are no threads."
    : table(["", "id", "name", "priority", "state", "in"], rows);
}

export function coreTable(debuggee: Debuggee, hidesIdle: boolean): string {
  const cores = debuggee.machine.cores.filter(
    (core) => !hidesIdle || debuggee.actorOn(core) > 0 || core === debuggee.core,
  );
  const rows = cores.map((core) => {
    const actor = debuggee.actorOn(core);
    const [top] = callsOf(debuggee, actor);
    const mode = [core.inUserMode ? "user" : "kernel", core.interruptsEnabled ? "on" : "off"];
    const doing = [actor > 0 ? debuggee.nameOf(actor) : "-", top ? describeCall(top) : ""];
    return [core === debuggee.core ? "*" : "", core.index, core.state, ...mode, ...doing];
  });
  return table(["", "core", "state", "mode", "interrupts", "thread", "in"], rows);
}

export function lockTable(debuggee: Debuggee): string {
  const objects = new Map<number, { name: string; owner: string; waiters: string[] }>();
  for (const { lock, name, thread } of debuggee.model.holds.values())
    objects.set(lock, { name: objectName("mutex", name, lock), owner: debuggee.nameOf(thread), waiters: [] });
  for (const { state, wait, name } of debuggee.model.threads.values()) {
    if (state !== "blocked" || wait === null || !["mutex", "cond", "semaphore"].includes(wait.on)) continue;
    const entry = objects.get(wait.object) ?? {
      name: objectName(wait.on, wait.name, wait.object),
      owner: "-",
      waiters: [],
    };
    entry.waiters.push(name);
    objects.set(wait.object, entry);
  }
  const rows = [...objects.values()].map(({ name, owner, waiters }) => [
    name,
    owner,
    waiters.join(", ") || "-",
  ]);
  return rows.length === 0 ? "No lock is held or waited for." : table(["lock", "owner", "waiters"], rows);
}

export function backtrace(calls: readonly Call[], selected: number): string {
  const lines = calls.map((call, index) => {
    const crossing = call.enteredBy === undefined ? "" : `\n     ── ${call.enteredBy} ──`;
    return `${index === selected ? "*" : " "}${`#${index}`.padEnd(3)} ${describeCall(call)}${crossing}`;
  });
  const excess = lines.length - MOST_CALLS;
  if (excess > 1) lines.splice(MOST_CALLS / 2, excess, `     … ${excess} more`);
  return lines.join("\n");
}

/** The lines from `first` to `last`, with an arrow at `current`. */
export function listing(file: SourceFile, first: number, last: number, current?: number): string {
  return linesOf(file)
    .map((text, index) =>
      `${index + 1 === current ? "=>" : "  "} ${String(index + 1).padStart(4)}  ${text.slice(0, 200)}`.trimEnd(),
    )
    .slice(Math.max(first - 1, 0), last)
    .join("\n");
}
