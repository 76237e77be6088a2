// `make bench`: each figure beside its baseline from the same run. Arguments choose groups by name.
import { cpus } from "node:os";
import { checking } from "./checking.ts";
import { type Comparison, Unavailable } from "./measure.ts";
import { boot, computation, pingPong } from "./running.ts";
import { syllabus } from "./syllabus.ts";

const GROUPS: Record<string, () => Iterable<Comparison> | Promise<Comparison[]>> = {
  boot,
  computation,
  pingPong,
  checking,
  syllabus,
};

function row(
  work: string,
  ms: string,
  baseline: string,
  baselineMs: string,
  ratio: string,
  target: string,
): string {
  return `${work.padEnd(32)}${ms.padStart(8)}  ${baseline.padEnd(12)}${baselineMs.padStart(7)}${ratio.padStart(8)}  ${target}`;
}

async function main(): Promise<void> {
  const wanted = process.argv.slice(2);
  console.log(`Node ${process.versions.node} on ${cpus().length} x ${cpus()[0]?.model}`);
  console.log(row("work", "ms", "baseline", "ms", "ratio", "target"));
  for (const [name, measure] of Object.entries(GROUPS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    try {
      for (const { work, ms, baseline, baselineMs, target, remark } of await measure()) {
        const ratio = ms / baselineMs;
        const [goal, missed] =
          typeof target === "number" ? [target, ratio > target] : [`${target.ms / 1000} s`, ms > target.ms];
        const verdict = `${goal}${missed ? " MISSED" : ""}${remark ? ` (${remark})` : ""}`;
        console.log(row(work, ms.toFixed(0), baseline, baselineMs.toFixed(0), ratio.toFixed(2), verdict));
      }
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      console.log(`skipped: ${error.message}`);
    }
  }
}

main();
