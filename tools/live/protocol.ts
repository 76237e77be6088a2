// What the page, the server and a tab's emulator say to each other.
//
// A machine in a worker gets the same requests. From a server, the terminal's output reaches the page in binary
// messages, and all else as JSON in text messages. Between the server and the emulator that JSON has a socket of
// its own, so nothing that a guest prints can pass for it.
import * as v from "valibot";
import type { StampedEvent } from "../../base/trace/events.ts";
import { FLAGS } from "../project/flags.ts";
import { PROGRAM, PROJECT } from "../project/paths.ts";

export const LARGEST_MESSAGE = 2 ** 16;
export const CONTROL_C = "\x03";
const MOST_COLUMNS = 2000;

const extent = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_COLUMNS));

/** 0 pauses. */
const speed = v.pipe(v.number(), v.minValue(0), v.maxValue(1000));

export const REQUEST = v.variant("kind", [
  /** It must come before the machine starts. Without it the machine boots to a shell, with the server's own flags. */
  v.object({
    kind: v.literal("configure"),
    project: PROJECT,
    flags: FLAGS,
    /** One of the project's files, to run as `sojourn run` would. "" boots to a shell. */
    program: PROGRAM,
    speed,
  }),
  v.object({ kind: v.literal("keys"), text: v.string() }),
  /** The first one starts the machine. */
  v.object({ kind: v.literal("resize"), columns: extent, rows: extent }),
  /** The page has drawn so many more bytes of output. */
  v.object({ kind: v.literal("shown"), bytes: v.pipe(v.number(), v.minValue(0)) }),
  /** The page has taken in the last report, and is ready for the next. */
  v.object({ kind: v.literal("received") }),
  v.object({ kind: v.literal("speed"), speed }),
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

export interface Ended {
  readonly kind: "ended";
  readonly reason: string;
  /** If the machine has powered itself off. */
  readonly status?: number;
}

export function poweredOff(status: number): Ended {
  return { kind: "ended", reason: `The machine has powered off, with status ${status}.`, status };
}

/** To the page. */
export type Notice = Report | Ended;
