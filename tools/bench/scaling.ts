// How cost grows with cores, threads and the length of a run.
import { join } from "node:path";
import { type Comparison, PROGRAMS, timeGuest, timeWithMemory } from "./measure.ts";

const BUSY_ROUNDS = 40_000_000;

export function cores(): Comparison[] {
  const msFor = (count: number, rounds: number): number =>
    timeGuest("busy.js", count, [count, rounds / count]).ms;
  const [ms, baselineFigure] = [4, 1].map((count) => msFor(count, BUSY_ROUNDS) - msFor(count, 0));
  return [
    { work: "four busy cores, the same steps", figure: ms, baseline: "one core", baselineFigure, target: 2 },
  ];
}

function crowd(threads: number, rounds: number, coreCount: number): { ms: number; mebibytes: number } {
  const program = join(PROGRAMS, "crowd.js");
  return timeWithMemory(
    ["run", program, "--cores", `${coreCount}`, "--max-time", "1e9", "--", `${threads}`, `${rounds}`],
    1,
  );
}

export function* threads(): Generator<Comparison> {
  const [few, many] = [1000, 10_000].map((count) => crowd(count, 5, 4));
  const common = { baseline: "1,000", target: 15 };
  yield { work: "10,000 threads: time", figure: many.ms, baselineFigure: few.ms, ...common };
  yield {
    work: "10,000 threads: memory",
    unit: "MiB",
    figure: many.mebibytes,
    baselineFigure: few.mebibytes,
    ...common,
  };
}

export function length(): Comparison[] {
  const [short, long] = [1000, 10_000].map((rounds) => crowd(50, rounds, 1).mebibytes);
  // The host's collector sizes its heap by the clock, so "the same" is to within a tenth.
  return [
    {
      work: "a run ten times as long",
      unit: "MiB",
      figure: long,
      baseline: "the short run",
      baselineFigure: short,
      target: 1.1,
    },
  ];
}
