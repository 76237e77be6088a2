// Shows a list of any length on one line.

const MOST_SHOWN = 10;

export function inBrief(items: readonly (number | string)[]): string {
  if (items.length === 0) return "nothing";
  const shown = items.slice(0, MOST_SHOWN).join(" ");
  return items.length > MOST_SHOWN ? `${shown} and ${items.length - MOST_SHOWN} more` : shown;
}
