// Virtual time is counted in ticks. A step takes one tick, which is 100 ns.

export const TICKS_PER_MS = 10_000;
export const NEVER = Number.POSITIVE_INFINITY;

/** About 28 years. Any longer time is taken as this one, which a double still holds exactly. */
const LONGEST = 2 ** 53;

/** Rounds up, so that nothing happens early. Only `Infinity` gives `NEVER`. */
export function toTicks(ms: number): number {
  if (typeof ms !== "number" || Number.isNaN(ms)) throw new TypeError("a time must be a number");
  return ms === NEVER ? NEVER : Math.min(Math.max(0, Math.ceil(ms * TICKS_PER_MS)), LONGEST);
}

export function toMs(ticks: number): number {
  return ticks / TICKS_PER_MS;
}
