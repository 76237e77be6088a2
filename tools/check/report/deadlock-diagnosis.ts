// Says who is stuck in a deadlock, and what kind of deadlock it seems to be.
import type { ThreadState } from "../../../base/trace/thread-model.ts";
import type { Access } from "../model/accesses.ts";
import { areIdleServers, type Counterexample } from "../search/findings.ts";
import type { Replay } from "./replay.ts";
import { type Diagnosis, listed, placeText, type StepOf } from "./story.ts";

const MOST_THREADS_LISTED = 12;

export function diagnoseDeadlock(
  { narrator, world }: Replay,
  { assumptions, stuck }: Counterexample,
): Diagnosis {
  const isChangingRead = ({ writes, label }: Access): boolean => !writes && assumptions.isWritten(label);
  const { model } = world;
  const { calls } = narrator;
  narrator.model = model;
  const name = ({ id }: ThreadState): string => narrator.nameOf(id);
  const blocked = [...model.threads.values()].filter(
    ({ id, wait, daemon }) => wait !== null && !daemon && (stuck?.includes(id) ?? true),
  );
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
  if (stuck !== undefined)
    message = `A deadlock: ${sleepers} ${are} asleep for ever. Others run on, but none can ever wake ${them}.`;
  const waiters = blocked.filter(({ wait }) => wait?.on !== "join");
  const ended = [...narrator.threadNames.keys()].filter((id) => id !== 1 && !model.threads.has(id)).length;
  const areIdle =
    !lost &&
    stuck === undefined &&
    waiters.every(({ wait }) => wait?.on !== "mutex") &&
    areIdleServers(
      waiters.map(({ id }) => narrator.endless.has(id)),
      ended,
    );
  const servers = listed(waiters.map(name));
  const [wait, server] = waiters.length === 1 ? ["waits", "it is a server"] : ["wait", "they are servers"];
  if (areIdle)
    message = `A deadlock, perhaps only of an idle server: ${servers} ${wait} for more work, and no other thread is left to bring any.`;
  const advice = `The program cannot end while a thread waits. If ${server}, spawn ${waiters.length === 1 ? "it" : "them"} with { daemon: true }, and do not join ${waiters.length === 1 ? "it" : "them"}.`;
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
    const remedy = lost.wake.on === "park" ? " Announce the park with setpark()." : "";
    return [
      `The ${what} at ${step(lost.wake.row)} came before ${name(lost.thread)} ${act}, at ${step(calls.blockedAt.get(lost.thread.id))}.${remedy}`,
    ];
  };
  return {
    message,
    keyRows: lost ? [lost.wake.row, calls.blockedAt.get(lost.thread.id)] : [],
    ending: (step) => [
      ...tooEarly(step),
      ...(lost?.wake.on === "park" ? [] : [cycle.length > 0 ? "The cycle:" : "At the end:", ...states]),
      ...(areIdle ? [advice] : []),
    ],
  };
}
