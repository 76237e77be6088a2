// What the page, the server and a tab's emulator say to each other.
//
// A machine in a worker gets the same requests. From a server, the terminal's output reaches the page in binary
// messages, and all else as JSON in text messages. Between the server and the emulator that JSON has a socket of
// its own, so nothing that a guest prints can pass for it.
import * as v from "valibot";
import type { StampedEvent } from "../../base/trace/events.ts";
import { MACHINE_FLAGS } from "../project/flags.ts";
import { objectionToName } from "../project/paths.ts";

export const LARGEST_MESSAGE = 2 ** 16;
export const CONTROL_C = "\x03";
const MOST_COLUMNS = 2000;

const extent = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_COLUMNS));

/** The name of a folder inside the server's, or "" for that itself. */
export const PROJECT = v.pipe(
  v.string(),
  v.check((name) => name === "" || objectionToName(name) === undefined),
);

export const REQUEST = v.variant("kind", [
  /** It must come before the machine starts. Without it the machine is as the server's own flags say. */
  v.object({ kind: v.literal("configure"), project: PROJECT, flags: MACHINE_FLAGS }),
  v.object({ kind: v.literal("keys"), text: v.string() }),
  /** The first one starts the machine. */
  v.object({ kind: v.literal("resize"), columns: extent, rows: extent }),
  /** The page has drawn so many more bytes of output. */
  v.object({ kind: v.literal("shown"), bytes: v.pipe(v.number(), v.minValue(0)) }),
  /** The page has taken in the last report, and is ready for the next. */
  v.object({ kind: v.literal("received") }),
  /** 0 pauses. */
  v.object({ kind: v.literal("speed"), speed: v.pipe(v.number(), v.minValue(0), v.maxValue(1000)) }),
  v.object({ kind: v.literal("step") }),
]);

/** From the page. */
export type Request = v.InferOutput<typeof REQUEST>;
export type Configuration = Extract<Request, { kind: "configure" }>;
/** The requests that the server passes on to the emulator. */
export type Control = Extract<Request, { kind: "received" | "speed" | "step" }>;

export interface LineState {
  readonly name: string;
  readonly masked: boolean;
  /** The cores on which it is so. */
  readonly pending: readonly number[];
  readonly inService: readonly number[];
  /** Deliveries since boot, to all cores. */
  readonly count: number;
}

export interface Report {
  readonly kind: "report";
  readonly time: number;
  readonly cores: number;
  /** All since the last report, cleaned. */
  readonly events: readonly StampedEvent[];
  readonly lines: readonly LineState[];
  /** Whether it was Step that last moved the machine. */
  readonly stepped?: boolean;
}

export function poweredOff(status: number): string {
  return `The machine has powered off, with status ${status}.`;
}

/** To the page. */
export type Notice = Report | { readonly kind: "ended"; readonly reason: string };
