// Runs a machine on files and pipes, as fast as the host can.
import { piecesOf } from "../host/input.ts";
import { type Limits, runForReport, runToEnd } from "../host/run.ts";
import type { Job, System } from "../host/system.ts";
import { BufferedOutput, readStandardInput, writeFully } from "./streams.ts";

/** Returns the exit status. */
export function runStreaming(system: System, job: Job, limits: Limits): number {
  const output = new BufferedOutput();
  const machine = system.createMachine(job, {
    interactive: false,
    colour: false,
    verbose: false,
    arrivals: () => [],
    nextInput: piecesOf(() => {
      // The other end may be waiting for a prompt before it sends more.
      output.flush();
      return readStandardInput();
    }),
    output: (channel, text) => output.write(channel, text),
  });
  return runToEnd(machine, limits, () => output.flush()).status;
}

/** Prints the report as JSON, and returns the exit status. */
export function runForJson(system: System, job: Job, limits: Limits): number {
  const report = runForReport(system, job, limits, piecesOf(readStandardInput));
  writeFully(1, `${JSON.stringify(report)}\n`);
  return report.status;
}
