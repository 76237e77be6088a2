// Runs a machine on files and pipes, as fast as the host can.

import { BufferedOutput, readStandardInput, writeFully } from "../platform/streams.ts";
import { piecesOf, type ReadMore } from "../system/input.ts";
import { type Limits, runForReport, runToEnd } from "../system/run.ts";
import type { Boot } from "../system/system.ts";

/** Returns the exit status. */
export function runStreaming(boot: Boot, limits: Limits, readInput: ReadMore = readStandardInput): number {
  const output = new BufferedOutput();
  const machine = boot({
    interactive: false,
    colour: false,
    verbose: false,
    arrivals: () => [],
    nextInput: piecesOf(() => {
      // The other end may be waiting for a prompt before it sends more.
      output.flush();
      return readInput();
    }),
    output: (channel, text) => output.write(channel, text),
  });
  return runToEnd(machine, limits, () => output.flush()).status;
}

/** Prints the report as JSON, and returns the exit status. */
export function runForJson(boot: Boot, limits: Limits, readInput: ReadMore = readStandardInput): number {
  const report = runForReport(boot, limits, piecesOf(readInput));
  writeFully(1, `${JSON.stringify(report)}\n`);
  return report.status;
}
