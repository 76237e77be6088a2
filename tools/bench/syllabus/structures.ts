// The concurrent data structures.
import type { Row } from "./row.ts";

const NO_RACES = { races: false };

export const STRUCTURES: readonly Row[] = [
  { program: "list", argv: ["bare"], options: NO_RACES, verdicts: ["assertion"], maxStates: 1200 },
  { program: "list", argv: ["coarse"], verdicts: ["ok"], maxStates: 400 },
  { program: "list", argv: ["narrow"], verdicts: ["ok"], maxStates: 400 },
  { program: "list", argv: ["hand-over-hand"], verdicts: ["ok"], maxStates: 1200 },
  { program: "list", argv: ["hybrid"], verdicts: ["ok"], maxStates: 700 },
  { program: "list", argv: ["lock-free"], verdicts: ["ok"], maxStates: 700 },
  { program: "queue", argv: ["one-lock"], verdicts: ["ok"], maxStates: 500 },
  { program: "queue", argv: ["two-lock"], verdicts: ["ok"], maxStates: 600 },
  { program: "hash", argv: ["buckets"], verdicts: ["ok"], maxStates: 500 },
  { program: "counter", argv: ["bare"], options: NO_RACES, verdicts: ["assertion"], maxStates: 700 },
  { program: "counter", argv: ["locked"], verdicts: ["ok"], maxStates: 200 },
  { program: "counter", argv: ["cas"], verdicts: ["ok"], maxStates: 400 },
  { program: "counter", argv: ["sloppy"], verdicts: ["ok"], maxStates: 300 },
];
