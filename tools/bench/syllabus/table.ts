// The whole syllabus, as the searches that its rows call for.
import { DEADLOCK } from "./deadlock.ts";
import type { Row } from "./row.ts";
import { STRUCTURES } from "./structures.ts";
import { SYNCHRONISATION } from "./synchronisation.ts";

export const ROWS: readonly Row[] = [...SYNCHRONISATION, ...DEADLOCK, ...STRUCTURES];

/** What follows `sojourn check` on the command line. */
export function wordsOf({ program, argv, options = {} }: Row): string[] {
  const flags = Object.entries(options).flatMap(([name, value]) => {
    if (name === "races") return value ? [] : ["--no-races"];
    if (typeof value === "boolean") return value ? [`--${name}`] : [];
    return [`--${name}`, String(value)];
  });
  return [program, ...flags, "--", ...argv];
}

/** The row itself and, if it must be "ok" either way, the same with `--no-races`. */
export function searchesFor(row: Row): Row[] {
  const isEitherWay = row.verdicts.includes("ok") && row.options?.races === undefined;
  return isEitherWay ? [row, { ...row, options: { ...row.options, races: false } }] : [row];
}
