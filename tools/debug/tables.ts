// The debugger's lists: threads, cores, locks, calls and source lines.
import type { SourceFile } from "../runtime/values.ts";
import type { SceneThread } from "../view/scene.ts";
import { type Call, callsOf, describeCall, linesOf, ownCall } from "./stack.ts";
import type { Actor, Stage } from "./stage.ts";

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

export function whereIs(stage: Stage, actor: Actor): string {
  const calls = callsOf(stage, actor);
  return calls.length === 0 ? "not yet started" : describeCall(calls[ownCall(calls)]);
}

function objectName(kind: string, name: string | null, number: number): string {
  return name === null ? `${kind} #${number}` : `${kind} "${name}"`;
}

function describeState(stage: Stage, thread: SceneThread): string {
  const { state, wait } = thread;
  const { cores, holds } = stage.scene;
  if (state === "running") return `running on core ${[...cores].find(([, other]) => other === thread)?.[0]}`;
  if (state !== "blocked" || wait === null) return state;
  if (wait.on === "sleep" || wait.on === "park") return wait.on === "park" ? "parked" : "asleep";
  if (wait.on === "join" || wait.on === "child") return `waits for ${wait.name} to end`;
  const holder = wait.on === "mutex" ? holds.get(wait.object) : undefined;
  return `waits for ${objectName(wait.on, wait.name, wait.object)}${holder ? `, held by ${stage.nameOf(holder.thread)}` : ""}`;
}

/** A thread with a core of its own is never kept from running, so its core means nothing. */
export function threadTable(stage: Stage, selected: Actor, hasOwnCores: boolean): string {
  const rows = [...stage.scene.threads.values()].map((thread) => {
    const { id, name, base, priority } = thread;
    const urgency = base === priority ? priority : `${priority} (base ${base})`;
    return [
      id === selected ? "*" : "",
      id,
      name,
      urgency,
      hasOwnCores && thread.state === "running" ? "ready" : describeState(stage, thread),
      whereIs(stage, id),
    ];
  });
  return rows.length === 0
    ? "There are no threads."
    : table(["", "id", "name", "priority", "state", "in"], rows);
}

export function coreTable(stage: Stage, hidesIdle: boolean): string {
  const cores = stage.machine.cores.filter(
    (core) => !hidesIdle || stage.actorOn(core) > 0 || core === stage.core,
  );
  const rows = cores.map((core) => {
    const actor = stage.actorOn(core);
    const [top] = callsOf(stage, actor);
    const mode = [core.inUserMode ? "user" : "kernel", core.interruptsEnabled ? "on" : "off"];
    const doing = [actor > 0 ? stage.nameOf(actor) : "-", top ? describeCall(top) : ""];
    return [core === stage.core ? "*" : "", core.index, core.state, ...mode, ...doing];
  });
  return table(["", "core", "state", "mode", "interrupts", "thread", "in"], rows);
}

export function lockTable(stage: Stage): string {
  const objects = new Map<number, { name: string; owner: string; waiters: string[] }>();
  for (const { lock, name, thread } of stage.scene.holds.values())
    objects.set(lock, { name: objectName("mutex", name, lock), owner: stage.nameOf(thread), waiters: [] });
  for (const { state, wait, name } of stage.scene.threads.values()) {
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
