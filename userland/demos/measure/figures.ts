// Choosing, comparing and writing figures.

/** `least`, twice that, and so on, ending with `most` itself. */
export function doublings(least: number, most: number): number[] {
  const steps: number[] = [];
  for (let step = least; step < most; step *= 2) steps.push(step);
  return [...steps, most];
}

export function lowest<Item>(items: readonly Item[], figure: (item: Item) => number): Item {
  return items.reduce((best, item) => (figure(item) < figure(best) ? item : best));
}

export function highest<Item>(items: readonly Item[], figure: (item: Item) => number): Item {
  return lowest(items, (item) => -figure(item));
}

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function lastOf<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

/** Three digits, or all of those before the point. */
export function figure(value: number): string {
  if (Math.abs(value) >= 100) return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
  return String(Number(Math.abs(value) < 1 ? value.toFixed(3) : value.toPrecision(3)));
}

/** As in "2.5 times as fast as", from two times for the same job. */
export function speedBeside(ms: number, otherMs: number): string {
  const ratio = Math.max(ms / otherMs, otherMs / ms).toFixed(1);
  if (ratio === "1.0") return "about as fast as";
  return `${ratio} times as ${ms < otherMs ? "fast" : "slow"} as`;
}
