// Brings kernel threads into the timeline of one process.
import type { StampedEvent } from "sojourn";
import { readTable } from "./proc.ts";

const KERNEL_PROCESS = 0;

/**
 * A timeline has a row only for a thread whose birth it has seen, and kernel threads are often older than the
 * trace. This adds the births of those that ran, as if the kernel's process were a child of `root`.
 */
export function withKernelThreads(events: StampedEvent[], root: number): StampedEvent[] {
  const has = (kind: "run" | "spawn", tid: string): boolean =>
    events.some((event) => event.kind === kind && event.thread === Number(tid));
  const active = readTable("threads").filter(
    ({ pid, tid }) => Number(pid) === KERNEL_PROCESS && has("run", tid),
  );
  const start = events.findIndex((event) => event.kind === "process" && event.process === root);
  if (active.length === 0 || start < 0) return events;

  const stamp = { time: events[start].time, core: 0 };
  const births: StampedEvent[] = [
    { ...stamp, kind: "process", process: KERNEL_PROCESS, parent: root, name: "kernel" },
  ];
  for (const { tid, name, base } of active.filter(({ tid }) => !has("spawn", tid))) {
    const thread = Number(tid);
    births.push(
      { ...stamp, kind: "spawn", thread, process: KERNEL_PROCESS, name, priority: Number(base), cpu: null },
      { ...stamp, kind: "block", thread, on: "device", object: 0, name, deadline: Infinity },
    );
  }
  return [...events.slice(0, start + 1), ...births, ...events.slice(start + 1)];
}
