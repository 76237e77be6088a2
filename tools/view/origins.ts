// Where the times of a picture count from: the start of a command, or where a program says that its clock does.
import type { StampedEvent } from "../../base/trace/events.ts";
import { declaredOrigin } from "../../base/trace/origin.ts";

/** From `since` on, times count from `time`. Both are the machine's. */
export interface Origin {
  readonly since: number;
  readonly time: number;
}

/** The origin that `event` sets, if any. */
export function originSetBy(event: StampedEvent, beginsCommand: boolean): Origin | undefined {
  const time = beginsCommand ? event.time : declaredOrigin(event);
  return time === undefined ? undefined : { since: event.time, time };
}

export function originAt(origins: readonly Origin[], time: number): number {
  return origins.findLast(({ since }) => since <= time)?.time ?? 0;
}
