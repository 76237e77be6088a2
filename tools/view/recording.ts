// What a viewer is given. It is plain data out of a saved run, and showing it runs no guest code.
import type { StampedEvent } from "../../base/trace/events.ts";

export interface Recording {
  /** The command that made it, as in "run pathfinder --cores 1". */
  readonly title: string;
  readonly cores: number;
  readonly events: readonly StampedEvent[];
  /** How many later events there was no room for. */
  readonly lostEvents: number;
  /** When the run ended. */
  readonly end: number;
  /** What times count. A counterexample has no clock, so there they count the steps of its report, or in version 1 moves. */
  readonly unit: "ms" | "steps" | "moves";
  /** How it ended, in one line. */
  readonly ending: string;
  /** What the run printed, escape sequences included, or the checker's report. */
  readonly text: string;
}
