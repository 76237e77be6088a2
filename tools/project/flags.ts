// What the page's controls set. These are stored with a project and carried by a link, so a field is only ever added.
import * as v from "valibot";
import { type CheckSettings, DEFAULT_CHECK } from "../check/settings.ts";
import { numberWithin } from "../system/schemas.ts";
import { DEFAULT_SETTINGS } from "../system/settings.ts";

const on = v.optional(v.boolean(), true);
const off = v.optional(v.boolean(), false);

/** A change to one of these needs a reboot. */
export const MACHINE_FLAGS = v.object({
  cores: v.optional(numberWithin("cores"), DEFAULT_SETTINGS.cores),
  sched: v.optional(v.pipe(v.string(), v.regex(/^[\w-]{1,40}$/)), DEFAULT_SETTINGS.sched),
  seed: v.optional(numberWithin("seed"), DEFAULT_SETTINGS.seed),
  clock: v.optional(v.picklist(["real", "ideal"]), "real"),
  quantum: v.optional(numberWithin("quantum"), DEFAULT_SETTINGS.quantum),
  memory: v.optional(v.picklist(["sc", "tso"]), DEFAULT_SETTINGS.memory),
  /** Whether the project's kernel/ and userland/ are used, if it has them. */
  ownKernel: on,
  ownOverlay: on,
});

export const FLAGS = v.object({
  ...MACHINE_FLAGS.entries,
  /** The program's arguments, as one line. */
  args: v.optional(v.pipe(v.string(), v.maxLength(2000), v.regex(/^\P{Cc}*$/u)), ""),
  /** The rest are for the checker. This one is its `--sched`. */
  followsPolicy: off,
  races: on,
  starvation: off,
  inversions: off,
  spurious: off,
  inKernel: off,
  full: off,
});

export type MachineFlags = v.InferOutput<typeof MACHINE_FLAGS>;
export type Flags = v.InferOutput<typeof FLAGS>;

export const DEFAULT_FLAGS: Flags = v.parse(FLAGS, {});

export function machineFlagsOf(flags: MachineFlags): MachineFlags {
  return v.parse(MACHINE_FLAGS, flags);
}

export function checkSettingsOf(flags: Flags): CheckSettings {
  return { ...DEFAULT_CHECK, ...flags, sched: flags.followsPolicy ? flags.sched : undefined };
}

/** Cuts a line at its spaces, apart from those in quotes. */
export function wordsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
}

/** The flags that the grader's words for a failed test stand for, as in `--cores 1 --no-races`. */
export function flagsFromWords(words: readonly string[]): Flags {
  const wordAfter = (flag: string): string | undefined =>
    words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined;
  const [cores, seed, quantum] = ["--cores", "--seed", "--quantum"]
    .map(wordAfter)
    .map((text) => text && Number(text));
  const [inKernel, starvation, spurious, hasNoRaces] = [
    "--in-kernel",
    "--starvation",
    "--spurious",
    "--no-races",
  ].map((flag) => words.includes(flag));
  const [sched, memory] = ["--sched", "--memory"].map(wordAfter);
  return v.parse(FLAGS, {
    cores,
    seed,
    quantum,
    sched,
    memory,
    inKernel,
    starvation,
    spurious,
    races: !hasNoRaces,
    followsPolicy: sched !== undefined,
  });
}
