// The files of /proc. Each but `log` is a table: a line of headings, then rows, with tabs between the cells.
// A file is made in one go under the kernel lock, so it shows one consistent moment.
import {
  bootParameters,
  clock,
  contextTime,
  coreTime,
  interruptCounts,
  interruptTimes,
} from "sojourn:hardware";
import { cores } from "../core.ts";
import { describeWait } from "../deadlock/report.ts";
import { lines } from "../interrupts.ts";
import { logLines } from "../log.ts";
import { processes } from "../process/process.ts";
import { awaitedMutex } from "../sync/inheritance.ts";
import { threads } from "../thread.ts";

type Cell = string | number | null | undefined;

function table(headings: string, rows: Cell[][]): string {
  const texts = [headings.split(" "), ...rows].map((row) => row.map((cell) => cell ?? "-").join("\t"));
  return `${texts.join("\n")}\n`;
}

function threadTable(): string {
  const rows = [...threads.values()].map((thread): Cell[] => [
    thread.id,
    thread.process.id,
    thread.process.name,
    thread.name,
    thread.state,
    thread.core?.index,
    thread.cpu,
    thread.basePriority,
    thread.priority,
    contextTime(thread.context),
    describeWait(thread) || null,
    awaitedMutex(thread)?.owner?.id,
  ]);
  return table("tid pid process name state core pinned base priority time waits holder", rows);
}

function coreTable(): string {
  const rows = cores.map(({ index, thread }) => [index, thread?.id, coreTime(index)]);
  return table("core tid busy", rows);
}

function processTable(): string {
  const rows = [...processes.values()].map((process): Cell[] => {
    return [process.id, process.parent?.id, process.group, process.name, process.threads.size];
  });
  return table("pid parent group name threads", rows);
}

/** The objects that some thread holds or waits for. The kernel keeps no list of the others. */
function lockTable(): string {
  const rows: Cell[][] = [];
  const shown = new Set<unknown>();
  for (const { held, waitingIn, process } of threads.values()) {
    for (const queue of waitingIn === null ? held : [...held, waitingIn]) {
      if (shown.has(queue) || !["mutex", "cond", "semaphore"].includes(queue.kind)) continue;
      shown.add(queue);
      const mutex = queue.kind === "mutex" ? (queue as (typeof held)[number]) : null;
      const protocol =
        mutex?.protocol === "ceiling" || mutex?.protocol === "pcp"
          ? `${mutex.protocol} ${mutex.ceiling}`
          : mutex?.protocol;
      const waiters = queue.waiters.map((waiter) => waiter.id).join(",");
      rows.push([process.id, queue.label(), protocol, mutex?.owner?.id, waiters || null]);
    }
  }
  return table("pid lock protocol owner waiters", rows);
}

function interruptTable(): string {
  const rows = [...lines]
    .sort(([one], [other]) => one - other)
    .map(([line, { source, priority, core, masked }]) => {
      const { inService, worstLatency } = interruptTimes(line);
      const settings = [priority, source.onInterrupt && core, masked ? "yes" : "no"];
      return [line, source.name, ...settings, inService, worstLatency, ...interruptCounts(line)];
    });
  const counts = cores.map(({ index }) => `core${index}`).join(" ");
  return table(`line name priority route masked time latency ${counts}`, rows);
}

export const procFiles = new Map<string, () => string>([
  ["cores", coreTable],
  ["interrupts", interruptTable],
  ["locks", lockTable],
  ["log", (): string => logLines.join("")],
  ["processes", processTable],
  ["scheduler", (): string => table("policy", [[bootParameters().policy]])],
  ["threads", threadTable],
  ["uptime", (): string => table("ms", [[clock()]])],
]);
