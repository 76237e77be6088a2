// The rows of a drawing that show interrupt handlers.
import { type Cell, overlay } from "./cells.ts";
import type { Row } from "./rows.ts";
import { type Interval, type LineHistory, timeWithin, within } from "./timeline.ts";

/** Every sleep ends in a handler. They get rows once one line takes this share of the window, running or pending. */
const LEAST_SHARE = 0.01;
const MOST_ROWS = 12;

function rowOf({ runs, pending, cutInto }: LineHistory, label: string): Row {
  return {
    label,
    cell: "handling",
    fill: (scale) => {
      const cells = overlay(scale.filled<Cell>("blank"), "pending", pending, scale);
      overlay(cells, "handling", runs, scale);
      return { cells: overlay(cells, "cutInto", cutInto, scale), captions: [] };
    },
  };
}

/** A row for each line and core. One that ran inside others stands below them, and is indented. */
export function handlerRows(lines: readonly LineHistory[], window: Interval): Row[] {
  const active = lines
    .filter(({ runs, pending }) => within(runs, window).length + within(pending, window).length > 0)
    .map((line) => ({ line, time: timeWithin(line.runs, window) + timeWithin(line.pending, window) }))
    .sort((one, other) => other.time - one.time);
  if (active.length === 0 || active[0].time < LEAST_SHARE * (window.to - window.from)) return [];
  const shown = active.slice(0, MOST_ROWS).map(({ line }) => line);
  shown.sort((one, other) => one.core - other.core || one.depth - other.depth);
  const manyCores = shown.some(({ core }) => core !== shown[0].core);
  const which = shown.length < active.length ? `, the busiest ${shown.length} of ${active.length}` : "";
  return [
    { label: `interrupt handlers${manyCores ? "" : ` on core ${shown[0].core}`}${which}` },
    ...shown.map((line) =>
      rowOf(line, `${"> ".repeat(line.depth)}${line.name}${manyCores ? ` @${line.core}` : ""}`),
    ),
  ];
}
