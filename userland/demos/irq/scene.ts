// Runs a few threads on core 0, and draws what they and the handlers did.
import {
  getpid,
  now,
  readTrace,
  STDOUT,
  type StampedEvent,
  spawn,
  startTrace,
  stopTrace,
  terminal,
} from "sojourn";
import { NARROWEST, wrap } from "../../../base/text/layout.ts";
import { buildTimeline } from "../../../base/timeline/build.ts";
import { Drawing, drawLegend } from "../../../base/timeline/drawing.ts";
import type { Timeline } from "../../../base/timeline/timeline.ts";
import { withKernelThreads } from "../../common/kernel-threads.ts";
import { windowColumns } from "../../common/window.ts";

const page = { width: Math.max(windowColumns(), NARROWEST), colour: terminal(STDOUT)?.colour ?? false };
const LABEL_WIDTH = 14;

export interface Actor {
  readonly name: string;
  readonly priority: number;
  /** `start` is the time that the drawing shows as 0. */
  readonly body: (start: number) => void;
}

export interface Scene {
  readonly start: number;
  readonly events: readonly StampedEvent[];
  readonly timeline: Timeline;
}

export function perform(actors: readonly Actor[]): Scene {
  startTrace();
  const start = now();
  const threads = actors.map(({ name, priority, body }) =>
    spawn(() => body(start), { name, priority, cpu: 0 }),
  );
  for (const thread of threads) thread.join();
  const process = getpid();
  const birth: StampedEvent = {
    kind: "process",
    process,
    parent: process,
    name: "irq",
    time: start,
    core: 0,
  };
  const events = withKernelThreads([birth, ...readTrace().events], process);
  stopTrace();
  return { start, events, timeline: buildTimeline(events, { roots: [process] }) };
}

export function draw({ timeline }: Scene, ms: number): Drawing {
  return new Drawing(timeline, { ...page, window: { from: 0, to: ms }, labelWidth: LABEL_WIDTH });
}

export function legend(drawings: readonly Drawing[]): string[] {
  return drawLegend(drawings, page);
}

export function paragraph(text: string): string[] {
  return wrap(text, page.width);
}
