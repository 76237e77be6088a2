// The columns about a thread that `ps` and `top` both show.
import type { Style } from "./colour.ts";
import { NONE, type Row } from "./proc.ts";
import type { Column } from "./table.ts";

const STATE_STYLES: Record<string, Style> = { running: "green", ready: "yellow" };

export const THREAD_LEGEND = `CORE is where a thread is running, and @N the core that it is pinned to.
BASE is its own priority. PRI is the one that it is scheduled at, which a mutex
raises by inheritance or with its ceiling. 63 is the most urgent.`;

function describeCore({ core, pinned }: Row): string {
  return pinned === NONE ? core : `@${pinned}`;
}

/** `all` must hold every thread, so that holders can be named. `extra` goes before the last column. */
export function threadColumns(all: readonly Row[], extra: Column<Row>[] = []): Column<Row>[] {
  const names = new Map(all.map(({ tid, name }) => [tid, name]));
  const describeWait = ({ waits, holder }: Row): string => {
    if (waits === NONE) return "";
    return holder === NONE ? waits : `${waits} held by ${names.get(holder)}`;
  };
  return [
    { heading: "PID", numeric: true, cell: ({ pid }) => pid },
    { heading: "TID", numeric: true, cell: ({ tid }) => tid },
    { heading: "PROCESS", cell: ({ process }) => process },
    { heading: "THREAD", cell: ({ name }) => name },
    { heading: "STATE", cell: ({ state }) => state, style: ({ state }) => STATE_STYLES[state] },
    { heading: "CORE", numeric: true, cell: describeCore },
    { heading: "BASE", numeric: true, cell: ({ base }) => base },
    {
      heading: "PRI",
      numeric: true,
      cell: ({ priority }) => priority,
      style: ({ base, priority }) => (base === priority ? undefined : "magenta"),
    },
    ...extra,
    { heading: "WAITS FOR", cell: describeWait },
  ];
}
