// How long the syllabus's verdicts take, as whole commands. Each program is shown by its slowest.
import { join } from "node:path";
import { type Comparison, PROGRAMS, SOJOURN, type Timing, time } from "./measure.ts";
import type { Row } from "./syllabus/row.ts";
import { ROWS, searchesFor, wordsOf } from "./syllabus/table.ts";

const LIMIT_MS = 5000;

/** Status 1 is a bug found, which for many rows is the right answer. */
function timeCheck(words: readonly string[]): Timing {
  return time(process.execPath, [SOJOURN, "check", "--json", ...words], 1, [0, 1]);
}

function timeRow(row: Row): { ms: number; remark: string } {
  const words = wordsOf(row);
  const { ms, output } = timeCheck(words);
  const { verdict, states } = JSON.parse(output);
  if (!row.verdicts.includes(verdict))
    throw new Error(`check ${words.join(" ")} gave ${verdict}, not ${row.verdicts.join(" or ")}`);
  return { ms, remark: `${words.slice(1).join(" ")}: ${states} states` };
}

export function* syllabus(): Generator<Comparison> {
  const baselineFigure = timeCheck([join(PROGRAMS, "empty.js")]).ms;
  for (const program of new Set(ROWS.map((row) => row.program))) {
    const searches = ROWS.filter((row) => row.program === program).flatMap(searchesFor);
    const [slowest] = searches.map(timeRow).sort((left, right) => right.ms - left.ms);
    yield {
      figure: slowest.ms,
      remark: slowest.remark,
      work: `check: ${program}`,
      baseline: "empty.js",
      baselineFigure,
      target: { most: LIMIT_MS },
    };
  }
}
