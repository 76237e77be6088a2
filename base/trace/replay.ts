// A program that first runs and then tells the story slowly says how far the telling has got. A live picture
// keeps pace with that, and so does not give the ending away.
import type { TraceEvent } from "./events.ts";

const PREFIX = "@replay ";

export interface Replay {
  /** On the program's own clock, which `originMark` sets. */
  readonly time: number;
  /** How much of the time before that is worth showing. */
  readonly span: number;
}

/** The text to pass to `markTrace`. */
export function replayMark({ time, span }: Replay): string {
  return `${PREFIX}${time} ${span}`;
}

/** The point in a replay that `event` declares, if it does. */
export function declaredReplay(event: TraceEvent): Replay | undefined {
  if (event.kind !== "mark" || !event.text.startsWith(PREFIX)) return undefined;
  const [time, span] = event.text.slice(PREFIX.length).split(" ").map(Number);
  return Number.isFinite(time + span) && span > 0 ? { time, span } : undefined;
}
