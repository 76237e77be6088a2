// Where the times of a picture count from: the start of a command, or where a program says that its clock does.
import type { StampedEvent } from "../../base/trace/events.ts";
import { declaredOrigin } from "../../base/trace/origin.ts";
import type { ThreadModel } from "../../base/trace/thread-model.ts";

/** From `since` on, times count from `time`. Both are the machine's. */
export interface Origin {
  readonly since: number;
  readonly time: number;
}

/** The origin that `event` sets, if any. `model` has not yet seen the event. */
export function originSetBy(event: StampedEvent, { processes }: ThreadModel): Origin | undefined {
  // A command begins when a shell that was alone starts a process.
  const isCommand =
    event.kind === "process" && processes.size === 1 && processes.get(event.parent)?.name === "sh";
  const time = isCommand ? event.time : declaredOrigin(event);
  return time === undefined ? undefined : { since: event.time, time };
}

export function originAt(origins: readonly Origin[], time: number): number {
  return origins.findLast(({ since }) => since <= time)?.time ?? 0;
}
