// Guesses what a misspelt name should have been.

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one into the other. */
function distance(from: string, to: string): number {
  const table = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= from.length; row++) {
    table.push([row]);
    for (let column = 1; column <= to.length; column++) {
      const replaced = table[row - 1][column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap =
        row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? table[row - 2][column - 2] + 1 : Infinity;
      table[row].push(Math.min(replaced, swapped, table[row - 1][column] + 1, table[row][column - 1] + 1));
    }
  }
  return table[from.length][to.length];
}

export function nearest(name: string, candidates: readonly string[]): string | null {
  let best: string | null = null;
  // Two changes turn any short name into another, so those are allowed only one.
  let limit = name.split(".")[0].length > 5 ? 3 : 2;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const changes = distance(name.toLowerCase(), candidate.toLowerCase());
    if (changes < limit) [best, limit] = [candidate, changes];
  }
  return best;
}
