// Runs trials, and shows on standard error how far they have come.
import { STDERR, terminal, write } from "sojourn";

const CLEAR_LINE = "\r\x1b[K";

/** At a terminal the count is redrawn and then wiped. Anywhere else each trial leaves a dot. */
export function runTrials<Row>(name: string, trials: readonly (() => Row)[]): Row[] {
  const isTerminal = terminal(STDERR) !== null;
  if (!isTerminal) write(STDERR, `measure ${name}: `);
  const rows = trials.map((trial, done) => {
    write(STDERR, isTerminal ? `${CLEAR_LINE}measure ${name}: trial ${done + 1} of ${trials.length} ` : ".");
    return trial();
  });
  write(STDERR, isTerminal ? CLEAR_LINE : " done\n");
  return rows;
}
