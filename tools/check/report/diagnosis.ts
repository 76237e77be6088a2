// Says what went wrong: in one sentence before the schedule, and with the final state after it.

import type { ThreadState } from "../../../base/trace/thread-model.ts";
import type { Access } from "../model/accesses.ts";
import type { Counterexample } from "../search/pass.ts";
import type { Replay } from "./replay.ts";
import { listed, placeText, type Row } from "./story.ts";

/** The number of a row in the picture. It is known only once the rows to keep have been chosen. */
export type StepOf = (row: Row | undefined) => string;

export interface Diagnosis {
  readonly message: string;
  /** The rows that `ending` speaks of. */
  readonly keyRows: readonly (Row | undefined)[];
  ending(step: StepOf): string[];
}

const MOST_THREADS_LISTED = 12;

function diagnoseCrash({ narrator, effects }: Replay, { kind }: Counterexample): Diagnosis {
  const { thread = 0, cause = "", details = [] } = effects.failure ?? {};
  narrator.thread = thread || narrator.thread;
  const [who, where] = [narrator.nameOf(narrator.thread), placeText(narrator.places.get(narrator.thread))];
  narrator.say(
    kind === "panic" ? "THE KERNEL PANICS" : kind === "assertion" ? "ASSERTION FAILS" : "THROWS",
    true,
  );
  const messages: Record<string, string> = {
    assertion: `${who} fails the assertion at ${where}${cause === "" || cause === "assertion failed" ? "." : `: ${cause}`}`,
    exception: `${who} throws at ${where}: ${cause}`,
    panic: `The kernel panics ${cause}`,
  };

  const waking = kind === "panic" ? undefined : narrator.calls.wakings.get(thread);
  const isTelling = waking !== undefined && (waking.spurious || waking.overtakenAt !== undefined);
  const lesson = (step: StepOf): string[] => {
    if (!isTelling) return [];
    const other = narrator.nameOf(waking.overtakenAt?.thread ?? 0);
    const how = waking.spurious ? "woke with no signal" : "was woken";
    const overtaken = waking.overtakenAt
      ? `, but ${other} got the mutex first, at ${step(waking.overtakenAt)}`
      : "";
    return [
      `${who} ${how} at ${step(waking.row)}${overtaken}. A woken thread must test its condition again, in a while loop.`,
    ];
  };
  // An error's message may have more lines, which come before its backtrace.
  const firstFrame = kind === "panic" ? 0 : details.findIndex((line) => /^\s+at /.test(line));
  const restOfMessage = firstFrame < 0 ? details : details.slice(0, firstFrame);
  const frames = details.slice(restOfMessage.length);
  return {
    message: messages[kind],
    keyRows: [narrator.row(), ...(isTelling ? [waking.row, waking.overtakenAt] : [])],
    ending: (step) => [
      ...restOfMessage,
      ...lesson(step),
      ...(kind !== "panic" && frames.length <= 3 ? [] : ["Backtrace:", ...frames]),
    ],
  };
}

function diagnoseRace({ narrator, race }: Replay): Diagnosis {
  const sides = (race ?? []).map((access: Access) => ({ access, ...narrator.told.get(access) }));
  const [first, second] = sides.map(({ access, row, location }) => {
    const verb = access.writes ? "writes" : "reads";
    return `${narrator.nameOf(access.thread)} ${verb} ${location} at ${placeText(row?.place)}`;
  });
  for (const { access, row } of sides) {
    const note = row?.notes.find(({ accesses }) => accesses?.includes(access));
    if (note) Object.assign(note, { notable: true, accesses: undefined, text: note.text || "reads it" });
  }
  return {
    message: `A data race: ${first} and ${second}, and nothing orders the two.`,
    keyRows: sides.map(({ row }) => row),
    ending: (step) => [
      `The racing accesses are ${step(sides[0].row)} and ${step(sides[1].row)}. Hold one lock over both, or use an Atomic.`,
      "--no-races looks for what the race can lead to.",
    ],
  };
}

function diagnoseDeadlock({ narrator, world }: Replay, { assumptions }: Counterexample): Diagnosis {
  const isChangingRead = ({ writes, label }: Access): boolean => !writes && assumptions.isWritten(label);
  const { model } = world.situation;
  const { calls } = narrator;
  narrator.model = model;
  const name = ({ id }: ThreadState): string => narrator.nameOf(id);
  const blocked = [...model.threads.values()].filter(({ wait }) => wait !== null);
  const cycle = model.cycle();
  const lost = blocked.flatMap((thread) => {
    const target = thread.wait?.on === "park" ? thread.id : thread.wait?.object;
    const wake = calls.lostWakes.findLast((other) => other.on === thread.wait?.on && other.target === target);
    if (wake === undefined || cycle.length > 0) return [];
    // A thread that looked at the shared state after a signal has missed nothing by not hearing it.
    const since = narrator.rows
      .slice(narrator.rows.indexOf(wake.row))
      .filter((row) => row.thread === thread.id);
    const hasLooked = since.some(({ notes }) => notes.some(({ accesses }) => accesses?.some(isChangingRead)));
    return wake.on === "park" || !hasLooked ? [{ thread, wake }] : [];
  })[0];
  if (lost) lost.wake.note.notable = true;

  const sleepers = blocked.length > 4 ? `all ${blocked.length} threads` : listed(blocked.map(name));
  const [are, them] = blocked.length === 1 ? ["is", "it"] : ["are", "them"];
  let message = `A deadlock: ${sleepers} ${are} asleep, and nobody is left to wake ${them}.`;
  if (blocked.length === 0)
    message = "A deadlock: threads are ready, but every core is idle and none will be interrupted.";
  if (cycle.length > 0) message = `A deadlock: ${listed(cycle.map(name))} wait for each other in a cycle.`;
  if (lost?.wake.on === "park")
    message = `A lost wake-up: ${name(lost.thread)} is unparked before it parks, so it sleeps for ever.`;

  const shown = cycle.length > 0 ? cycle : blocked;
  const states = shown.slice(0, MOST_THREADS_LISTED).map((thread) => {
    const held = model.heldBy(thread.id).map((lock) => calls.objectName(lock));
    const holds = held.length > 0 ? ` holds ${listed(held)} and` : "";
    return `  ${name(thread)}${holds} ${thread.wait && calls.describeWait(thread.wait)} (${placeText(narrator.places.get(thread.id))})`;
  });
  const tooEarly = (step: StepOf): string[] => {
    if (lost === undefined) return [];
    const [what, act] = lost.wake.on === "park" ? ["unpark", "parked"] : ["signal", "began to wait"];
    const advice = lost.wake.on === "park" ? " Announce the park with setpark()." : "";
    return [
      `The ${what} at ${step(lost.wake.row)} came before ${name(lost.thread)} ${act}, at ${step(calls.blockedAt.get(lost.thread.id))}.${advice}`,
    ];
  };
  return {
    message,
    keyRows: lost ? [lost.wake.row, calls.blockedAt.get(lost.thread.id)] : [],
    ending: (step) => [
      ...tooEarly(step),
      ...(lost?.wake.on === "park" ? [] : [cycle.length > 0 ? "The cycle:" : "At the end:", ...states]),
    ],
  };
}

function diagnoseCycle({ narrator, world }: Replay, { starved, escapable }: Counterexample): Diagnosis {
  const rows = narrator.rows.filter(({ inCycle }) => inCycle);
  const runners = [...new Set(rows.map(({ thread }) => thread))];
  // A loop that shares nothing still has to show where it is.
  for (const thread of runners) {
    const own = rows.filter((row) => row.thread === thread);
    const first = own.find(({ notes }) =>
      notes.some(({ text, accesses }) => text !== "" && accesses === undefined),
    );
    (first ?? own.find(({ notes }) => notes.length > 0) ?? own[0]).kept = true;
  }
  const others = [...world.situation.model.threads.values()].filter(
    ({ id, wait }) => wait === null && !runners.includes(id),
  );
  const keptOff =
    others.length > 0
      ? [`The policy gives ${listed(others.map(({ name }) => name))} no core meanwhile.`]
      : [];
  const luck = escapable
    ? "Luck can end it: another order of steps leads out of the cycle, but nothing makes that order come."
    : "Luck cannot end it: from here no order of steps leads to progress.";
  const names = runners.map((id) => narrator.nameOf(id));
  return {
    message:
      starved === undefined
        ? `A livelock: ${listed(names)} can ${names.length === 1 ? "run" : "go on taking turns"} for ever, and nobody calls progress() or ends.`
        : `Starvation: ${narrator.nameOf(starved)} can go for ever without progress, though every thread gets its turns.`,
    keyRows: [],
    ending: () => ["After the last step, all is as it was at the start of the cycle.", ...keptOff, luck],
  };
}

export function diagnose(replay: Replay, bug: Counterexample): Diagnosis {
  if (bug.cycle !== undefined) return diagnoseCycle(replay, bug);
  if (bug.kind === "race") return diagnoseRace(replay);
  return bug.kind === "deadlock" ? diagnoseDeadlock(replay, bug) : diagnoseCrash(replay, bug);
}
