// `make bench`: each figure beside its baseline from the same run. Arguments choose groups by name.
import { cpus } from "node:os";
import { checking } from "./checking.ts";
import { debugging } from "./debugging.ts";
import { experiments } from "./experiments.ts";
import { grading } from "./grading.ts";
import { homework } from "./homework.ts";
import { type Comparison, Unavailable } from "./measure.ts";
import { boot, computation, idle, pingPong } from "./running.ts";
import { cores, length, threads } from "./scaling.ts";
import { site } from "./site.ts";
import { syllabus } from "./syllabus.ts";
import { tasks } from "./tasks.ts";

const GROUPS: Record<string, () => Iterable<Comparison> | Promise<Comparison[]>> = {
  boot,
  idle,
  site,
  computation,
  cores,
  pingPong,
  threads,
  length,
  experiments,
  tasks,
  checking,
  homework,
  debugging,
  syllabus,
  grading,
};

function row(
  work: string,
  figure: string,
  baseline: string,
  itsFigure: string,
  ratio: string,
  target: string,
): string {
  return `${work.padEnd(36)}${figure.padStart(10)}  ${baseline.padEnd(14)}${itsFigure.padStart(10)}${ratio.padStart(8)}  ${target}`;
}

function rowFor({ work, figure, baseline, baselineFigure, target, remark, unit = "ms" }: Comparison): string {
  const ratio = figure / baselineFigure;
  const [goal, missed] =
    typeof target === "number" ? [target, ratio > target] : [`${target.most} ${unit}`, figure > target.most];
  const [ours, its] = [figure, baselineFigure].map((value) =>
    Number.isNaN(value) ? "" : `${value.toFixed(0)} ${unit}`,
  );
  return row(
    work,
    ours,
    baseline,
    its,
    its && ratio.toFixed(2),
    `${goal}${missed ? " MISSED" : ""}${remark ? ` (${remark})` : ""}`,
  );
}

async function main(): Promise<void> {
  // Node reads this file as it starts. That can double the time of `node -e 0`, and would flatter the ratios.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const wanted = process.argv.slice(2);
  console.log(`Node ${process.versions.node} on ${cpus().length} x ${cpus()[0]?.model}`);
  console.log(row("work", "", "baseline", "", "ratio", "target"));
  for (const [name, measure] of Object.entries(GROUPS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    try {
      for (const comparison of await measure()) console.log(rowFor(comparison));
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      console.log(`skipped: ${error.message}`);
    }
  }
}

main();
