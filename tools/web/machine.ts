// The process behind one tab: `sojourn boot` in a terminal, with a side channel to the server.
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { Reporter } from "../live/reporter.ts";
import { LoadError } from "../loader/errors.ts";
import { createSystem, root, withChecker } from "../platform/installation.ts";
import { runInteractively } from "../platform/interactive.ts";
import { type JobRequest, withSources } from "../platform/sources.ts";
import { writeFully } from "../platform/streams.ts";
import { limitsFor, NO_LIMITS } from "../system/run.ts";

export interface MachineOrder {
  readonly job: JobRequest;
  readonly maxTime?: number;
  readonly speed?: number;
}

const [address, order] = process.argv.slice(2);
const { job, maxTime, speed = 1 }: MachineOrder = JSON.parse(order);

const channel = connect(address, () => {
  const limits = maxTime === undefined ? NO_LIMITS : limitsFor(maxTime);
  const reporter = new Reporter(speed, {
    send: (report) => channel.write(`${JSON.stringify(report)}\n`),
    // The server closes its end once it reads the terminal without pause. The last output could be lost before that.
    end: (done) => channel.end().prependListener("close", done),
  });
  try {
    const system = createSystem();
    runInteractively(
      system.bootFor(withChecker(system, withSources(root, job))),
      limits,
      job.program === "sh",
      reporter,
    );
    createInterface(channel).on("line", (line) => reporter.obey(JSON.parse(line)));
  } catch (error) {
    // Each tab reads the kernel anew, and it may have been edited since the server started.
    if (!(error instanceof LoadError)) throw error;
    writeFully(2, `${error.message}\n`);
    process.exit(2);
  }
});
// However the server ends, no machine outlives it.
for (const event of ["error", "close"]) channel.on(event, () => process.exit(1));
