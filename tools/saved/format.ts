// The file of a saved run: one JSON object. `docs/debugging.md` describes it.
//
// Every release opens every earlier version. To change the format, raise VERSION and migrate in `parseSavedRun`.
import * as v from "valibot";
import { MOVE_KINDS } from "../check/model/moves.ts";
import { LoadError } from "../loader/errors.ts";
import { numberWithin } from "../system/schemas.ts";

export const FORMAT = "sojourn-run";
export const VERSION = 2;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const texts = v.array(v.string());
/** A character for each byte. */
const bytes = v.string();

/** All that viewing needs. */
const VIEW = v.object({
  title: v.string(),
  cores: numberWithin("cores"),
  unit: v.picklist(["ms", "moves", "steps"]),
  end: v.pipe(v.number(), v.finite(), v.minValue(0)),
  ending: v.string(),
  text: v.string(),
  lostEvents: count,
  events: v.array(v.unknown()),
});

const FILES = v.array(v.object({ path: v.string(), name: v.string(), text: v.string(), own: v.boolean() }));

const DISK_ENTRY = v.variant("kind", [
  v.object({ kind: v.literal("file"), size: count, text: v.optional(v.string()) }),
  v.object({ kind: v.literal("directory"), names: v.optional(texts) }),
  v.object({ kind: v.literal("error"), code: v.string() }),
]);

const CHECKER_ANSWER = v.variant("kind", [
  v.object({ kind: v.literal("searching"), states: count }),
  v.object({ kind: v.literal("needs file"), path: v.string() }),
  v.object({ kind: v.literal("needs input") }),
  v.object({ kind: v.literal("done"), output: v.string(), status: count }),
  v.object({ kind: v.literal("refused"), message: v.string() }),
]);

const ARRIVAL = v.variant("kind", [
  v.object({ kind: v.literal("keys"), bytes }),
  v.object({ kind: v.literal("resize"), size: v.object({ columns: count, rows: count }) }),
  v.object({ kind: v.literal("hang-up") }),
]);

const RUN = v.object({
  kind: v.literal("run"),
  sched: v.string(),
  interactive: v.boolean(),
  colour: v.boolean(),
  verbose: v.boolean(),
  /** Each came after this many turns of the machine, when its time was this many ticks. */
  arrivals: v.array(v.object({ turn: count, time: count, arrival: ARRIVAL })),
  turns: count,
  steps: count,
});

const CHECK = v.object({
  kind: v.literal("check"),
  sched: v.optional(v.string()),
  inKernel: v.boolean(),
  races: v.boolean(),
  starvation: v.boolean(),
  inversions: v.optional(v.boolean(), false),
  spurious: v.boolean(),
  outputs: v.boolean(),
  reductions: v.boolean(),
  knowledge: v.object({
    written: texts,
    racy: texts,
    watched: v.optional(texts),
    loose: v.array(count),
    facts: texts,
  }),
  moves: v.array(
    v.object({
      kind: v.picklist(MOVE_KINDS),
      core: count,
      thread: count,
      answer: v.optional(count),
      until: v.optional(count),
    }),
  ),
  numbering: v.optional(v.object({ starts: v.array(count), locks: v.array(v.tuple([count, v.string()])) })),
});

const SAVED_RUN = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  /** The release that wrote it. */
  release: v.string(),
  machine: v.object({
    cores: numberWithin("cores"),
    seed: numberWithin("seed"),
    quantum: numberWithin("quantum"),
    memory: v.picklist(["sc", "tso"]),
    clock: v.optional(v.picklist(["real", "ideal"])),
  }),
  /** `path` is missing for a built-in program. */
  program: v.object({ name: v.string(), path: v.optional(v.string()), argv: texts }),
  sources: v.object({ kernel: FILES, userland: FILES, program: FILES }),
  /** Standard input from a file or a pipe, in the pieces in which it was asked for. */
  input: v.array(bytes),
  /** An answer holds from that read of the disks on, until a later one to the same question. */
  disks: v.array(v.object({ read: count, question: v.string(), entry: DISK_ENTRY })),
  /** What the checker told `check` at the prompt, and at which step. A replay searches nothing. */
  checker: v.optional(v.array(v.object({ step: count, answer: CHECKER_ANSWER }))),
  course: v.variant("kind", [RUN, CHECK]),
  view: VIEW,
});

export type SavedRun = v.InferOutput<typeof SAVED_RUN>;
export type SavedFiles = v.InferOutput<typeof FILES>;
export type RunCourse = v.InferOutput<typeof RUN>;
export type CheckCourse = v.InferOutput<typeof CHECK>;

export function toCharacters(values: Iterable<number>): string {
  return Array.from(values, (byte) => String.fromCharCode(byte)).join("");
}

export function toBytes(characters: string): number[] {
  return Array.from(characters, (character) => character.charCodeAt(0) & 255);
}

/** An event as it is stored and compared. A student's kernel can put anything in one. */
export function eventText(event: object): string {
  return JSON.stringify(event, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

/** Version 2 only adds fields, but the checker's moves end in other places than they did. */
function migrated(data: { version?: unknown; course?: { knowledge?: { facts?: unknown } } }): object {
  if (data.version !== 1) return data;
  const facts = data.course?.knowledge?.facts;
  if (Array.isArray(facts)) facts.push("version 1");
  return { ...data, version: VERSION };
}

/** Throws a `LoadError` that names the file as `name`. */
export function parseSavedRun(text: string, name: string): SavedRun {
  const foreign = new LoadError(`${name} is not a saved run. --save on boot, run or check makes one`);
  let data: { format?: unknown; version?: unknown };
  try {
    data = Object(JSON.parse(text));
  } catch {
    if (!text.slice(0, 100).includes(FORMAT)) throw foreign;
    throw new LoadError(`${name} is damaged: it is cut short, or is no longer JSON. Ask for it again`);
  }
  if (data.format !== FORMAT) throw foreign;
  if (typeof data.version === "number" && data.version > VERSION) {
    throw new LoadError(
      `${name} is from a newer release of Sojourn: its format has version ${data.version}, and this release reads up to ${VERSION}. Upgrade to open it`,
    );
  }
  const result = v.safeParse(SAVED_RUN, migrated(data), { abortEarly: true });
  if (result.success) return result.output;
  throw new LoadError(`${name} is damaged: ${v.getDotPath(result.issues[0])} is missing or wrong`);
}
