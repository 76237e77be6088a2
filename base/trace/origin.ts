// A program with a clock of its own tells timelines where that reads 0, so that its log and the pictures agree.
import type { TraceEvent } from "./events.ts";

const PREFIX = "@origin ";

/** The text to pass to `markTrace`. `time` is the machine's, as from `now()`. */
export function originMark(time: number): string {
  return PREFIX + time;
}

/** The origin that `event` declares, if it does. */
export function declaredOrigin(event: TraceEvent): number | undefined {
  if (event.kind !== "mark" || !event.text.startsWith(PREFIX)) return undefined;
  const time = Number.parseFloat(event.text.slice(PREFIX.length));
  return time >= 0 && time < Infinity ? time : undefined;
}
