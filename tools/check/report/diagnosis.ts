// Says what went wrong: in one sentence before the schedule, and with the final state after it.

import type { Access } from "../model/accesses.ts";
import type { Counterexample } from "../search/findings.ts";
import { diagnoseDeadlock } from "./deadlock-diagnosis.ts";
import { diagnoseInversion } from "./inversion-diagnosis.ts";
import type { Replay } from "./replay.ts";
import { type Diagnosis, listed, placeText, type StepOf } from "./story.ts";

function diagnoseCrash({ narrator, effects }: Replay, { kind }: Counterexample): Diagnosis {
  const { thread = 0, cause = "", more = [], backtrace = [], inInvariant } = effects.failure ?? {};
  narrator.thread = thread || narrator.thread;
  const [who, where] = [narrator.nameOf(narrator.thread), placeText(narrator.places.get(narrator.thread))];
  narrator.say(
    kind === "panic"
      ? "THE KERNEL PANICS"
      : inInvariant
        ? "THE INVARIANT FAILS"
        : kind === "assertion"
          ? "ASSERTION FAILS"
          : "THROWS",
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
  return {
    message: inInvariant
      ? `An invariant fails after the step of ${who} at ${where}: ${cause}`
      : messages[kind],
    keyRows: [narrator.row(), ...(isTelling ? [waking.row, waking.overtakenAt] : [])],
    ending: (step) => [
      ...more,
      ...lesson(step),
      ...(kind !== "panic" && backtrace.length <= 3 ? [] : ["Backtrace:", ...backtrace]),
    ],
  };
}

function diagnoseRace({ narrator, race }: Replay): Diagnosis {
  const sides = (race ?? []).map((access: Access) => ({ access, ...narrator.toldOf(access) }));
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
  const others = [...world.model.threads.values()].filter(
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

function diagnoseExit({ narrator, effects }: Replay): Diagnosis {
  const { thread = 0, cause } = effects.failure ?? {};
  narrator.thread = thread || narrator.thread;
  const status = cause === "141" ? "141, by writing to a pipe that nobody reads" : cause;
  narrator.say("THE PROCESS ENDS", true);
  return {
    message: `${narrator.nameOf(narrator.thread)} ends the process at ${placeText(narrator.places.get(narrator.thread))} with status ${status}.`,
    keyRows: [narrator.row()],
    ending: () => [],
  };
}

export function diagnose(replay: Replay, bug: Counterexample): Diagnosis {
  if (bug.cycle !== undefined) return diagnoseCycle(replay, bug);
  if (bug.kind === "exit") return diagnoseExit(replay);
  if (bug.kind === "inversion") return diagnoseInversion(replay);
  if (bug.kind === "race") return diagnoseRace(replay);
  return bug.kind === "deadlock" ? diagnoseDeadlock(replay, bug) : diagnoseCrash(replay, bug);
}
