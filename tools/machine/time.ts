// Virtual time is counted in ticks. A step takes one tick, which is 100 ns.

export const TICKS_PER_MS = 10_000;
export const NEVER = Number.POSITIVE_INFINITY;

/** Rounds up, so that nothing happens early. */
export function toTicks(ms: number): number {
  if (typeof ms !== "number" || Number.isNaN(ms)) throw new TypeError("a time must be a number");
  return Math.max(0, Math.ceil(ms * TICKS_PER_MS));
}

export function toMs(ticks: number): number {
  return ticks / TICKS_PER_MS;
}
