// The way in for events. They come from a student's kernel or from a file, so nothing about them is trusted.
import * as v from "valibot";
import type { StampedEvent, WaitKind } from "../../base/trace/events.ts";

export const MOST_CORES = 64;
/** About 30 years, in milliseconds. */
const LATEST = 1e12;
const LINES = 16;
const LONGEST_NAME = 200;
const LONGEST_CYCLE = 1000;

/** Controls, halves of characters, and what reorders or breaks a line. XML forbids some of them too. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;

/** One line of bounded length, which no terminal acts on. */
export function printable(text: string, longest = LONGEST_NAME): string {
  return (text.length > longest ? `${text.slice(0, longest)}…` : text).replace(UNPRINTABLE, "\ufffd");
}

/** The nearest time that is possible, and no earlier than `least`. */
export function timeFrom(least: number, time: number): number {
  return time > least ? Math.min(time, LATEST) : least;
}

const number = v.pipe(v.number(), v.finite());
const text = v.pipe(
  v.string(),
  v.transform((value) => printable(value)),
);
const name = v.nullish(text, null);
const cpu = v.nullish(number, null);
const thread = number;
const line = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(LINES - 1));
const deadline = v.nullish(number, null);

/** A field that older kernels do not write. One that makes no sense counts as missing too. */
function optional<Value>(
  schema: v.GenericSchema<unknown, Value>,
): v.GenericSchema<unknown, Value | undefined> {
  return v.fallback(v.optional(schema), undefined);
}

function kind<const Kind extends string, Entries extends v.ObjectEntries>(
  name: Kind,
  entries: Entries,
): v.ObjectSchema<
  Entries & { kind: v.LiteralSchema<Kind, undefined>; time: typeof number; core: v.GenericSchema<number> },
  undefined
> {
  const core = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_CORES - 1));
  return v.object({ ...entries, kind: v.literal(name), time: number, core });
}

const KINDS = [
  kind("process", {
    process: number,
    parent: number,
    name: text,
    urgency: optional(v.picklist(["priority", "deadline"])),
  }),
  kind("spawn", { thread, process: number, name: text, priority: number, cpu }),
  kind("daemon", { thread }),
  kind("ready", { thread, due: optional(number) }),
  kind("run", { thread, priority: number }),
  kind("idle", {}),
  kind("block", {
    thread,
    // A student's kernel may have kinds of wait of its own.
    on: v.pipe(
      text,
      v.transform((on) => on as WaitKind),
    ),
    object: number,
    name,
    // JSON has no Infinity, and writes null.
    deadline: v.fallback(v.number(), Infinity),
    wanted: optional(number),
  }),
  kind("raised", { line, name: text }),
  kind("entered", { line, name: text }),
  kind("ended", { line, name: text }),
  kind("give-up", { thread }),
  kind("exit", { thread }),
  kind("priority", { thread, base: number, effective: number }),
  kind("deadline", { thread, own: deadline, effective: deadline }),
  kind("affinity", { thread, cpu }),
  kind("acquire", {
    thread,
    lock: number,
    name,
    protocol: optional(v.picklist(["none", "inherit", "ceiling", "pcp"])),
    ceiling: optional(number),
  }),
  kind("release", { thread, lock: number }),
  kind("create", { on: v.literal("semaphore"), object: number, value: number }),
  kind("take", { thread, object: number, name }),
  kind("post", { thread, object: number, name }),
  kind("cycle", { threads: v.pipe(v.array(number), v.maxLength(LONGEST_CYCLE)) }),
  kind("deadlock", { process: number }),
  kind("reset", { process: number }),
  kind("mark", { thread, text }),
];

/** A lookup is several times faster than trying each kind in turn. */
const SCHEMAS = new Map<unknown, v.GenericSchema<unknown, StampedEvent>>(
  KINDS.map((schema) => [schema.entries.kind.literal, schema]),
);

/** A copy that has the right fields, printable names, and a time no earlier than `least`. Null if there is none. */
export function cleanEvent(raw: unknown, least: number): StampedEvent | null {
  const schema = SCHEMAS.get((raw as { kind?: unknown } | null)?.kind);
  const result = schema && v.safeParse(schema, raw);
  if (!result?.success) return null;
  result.output.time = timeFrom(least, result.output.time);
  return result.output;
}

/** Leaves out what cannot be understood. The cores' clocks differ a little, but these times never go back. */
export function cleanEvents(raw: readonly unknown[]): StampedEvent[] {
  const events: StampedEvent[] = [];
  for (const candidate of raw) {
    const event = cleanEvent(candidate, events.at(-1)?.time ?? 0);
    if (event !== null) events.push(event);
  }
  return events;
}
