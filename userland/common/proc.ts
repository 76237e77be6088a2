// Reads the kernel's tables in /proc.
import { readFile, SysError } from "sojourn";

/** What the kernel puts in a cell that has no value. */
export const NONE = "-";

/** Cells by heading. */
export type Row = Readonly<Record<string, string>>;

export function readTable(name: string): Row[] {
  const [headings, ...rows] = readFile(`/proc/${name}`)
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(headings.map((heading, index) => [heading, cells[index]])));
}

/** The ids of a process's threads. ESRCH if it has none. */
export function threadsOf(pid: number): number[] {
  const threads = readTable("threads").filter((thread) => Number(thread.pid) === pid);
  if (threads.length === 0) throw new SysError("ESRCH", `there is no process ${pid}`);
  return threads.map(({ tid }) => Number(tid));
}
