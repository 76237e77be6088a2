// Tells a priority inversion: who holds, who waits, who runs instead, and what would prevent it.
import type { Replay } from "./replay.ts";
import { type Diagnosis, listed } from "./story.ts";

export function diagnoseInversion({ narrator, effects, world }: Replay): Diagnosis {
  const { waiter = 0, holder = 0, rivals = [], locks = [] } = effects.inversion ?? {};
  const { model } = world;
  const { calls } = narrator;
  const [urgent, lowly, lock] = [
    narrator.nameOf(waiter),
    narrator.nameOf(holder),
    calls.objectName(locks[0]),
  ];
  const others = listed(rivals.map((id) => narrator.nameOf(id)));
  const withUrgency = (id: number): string => {
    const { priority, deadline } = model.threads.get(id) ?? {};
    return `${narrator.nameOf(id)} (${model.byDeadline ? `deadline ${deadline ?? "none"}` : `priority ${priority}`})`;
  };
  narrator.model = model;
  narrator.thread = rivals[0];
  narrator.say(`runs, while ${lowly} is ready and ${urgent} waits`, true);
  const taken = narrator.rows.findLast(
    ({ thread, model: before }) =>
      thread === holder && before.holds.get(locks[locks.length - 1])?.thread !== holder,
  );
  const chain =
    locks.length > 1
      ? `, which leads through ${listed(locks.slice(1).map((one) => calls.objectName(one)))} to`
      : ", which is held by";
  const semaphore = locks.find((one) => !model.holds.has(one));
  const culprit = calls.objectName(
    semaphore ?? locks.find((one) => (model.holds.get(one)?.protocol ?? "none") === "none") ?? locks[0],
  );
  const ceiling = model.threads.get(waiter)?.base;
  return {
    message: `A priority inversion: ${urgent} waits for ${lock}, but ${lowly} cannot finish with it while ${others} ${rivals.length === 1 ? "runs" : "run"}.`,
    keyRows: [narrator.row(), calls.blockedAt.get(waiter), ...(semaphore === undefined ? [taken] : [])],
    ending: (step) => [
      `At ${step(calls.blockedAt.get(waiter))} ${withUrgency(waiter)} waits for ${lock}${chain} ${withUrgency(holder)}. ${listed(rivals.map(withUrgency))} can now keep ${lowly} off the core, and so ${urgent} waiting, for any length of time.`,
      `${semaphore === undefined ? `Give ${culprit}` : `A semaphore has no owner to lend a priority to. Make ${culprit} a Mutex with`} the protocol "inherit", or "ceiling" or "pcp" with a ceiling of at least ${ceiling}.`,
    ],
  };
}
