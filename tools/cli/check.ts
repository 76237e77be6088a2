// `sojourn check`: shows progress while the search runs, and its report when it ends.
import { setImmediate } from "node:timers/promises";
import { isatty } from "node:tty";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { type CheckJob, checkWithinBounds, WIDTH_WITHOUT_TERMINAL } from "../check/bounds.ts";
import type { Schedule } from "../check/report/schedule.ts";
import { statusFor } from "../check/settings.ts";
import { readStandardInput, wantsColour, writeFully } from "../platform/streams.ts";
import { wholeInput } from "../system/input.ts";
import type { System } from "../system/system.ts";
import type { CheckFlags } from "./flags.ts";
import type { Saver } from "./saving.ts";

/** In milliseconds. A search that ends sooner shows no progress at all. */
const PROGRESS_EVERY = { terminal: 500, log: 10_000 };

/** Nobody could type an answer for every schedule, so a terminal counts as empty. */
function readAllInput(): Uint8Array {
  return isatty(0) ? new Uint8Array() : wholeInput(readStandardInput);
}

/** Returns the exit status. */
export async function runCheck(
  system: System,
  job: Omit<CheckJob, "input">,
  { json, full = false }: CheckFlags,
  saver?: Saver,
): Promise<number> {
  const atTerminal = isatty(1) && !json;
  const width = atTerminal ? process.stdout.columns || USUAL_WIDTH : WIDTH_WITHOUT_TERMINAL;
  const layout = { width, colour: atTerminal && wantsColour(), full };
  let input: Uint8Array = new Uint8Array();
  let schedule: Schedule | undefined;
  const hooks = {
    input(): Uint8Array {
      input = readAllInput();
      return input;
    },
    keep:
      saver &&
      ((found: Schedule): void => {
        schedule = found;
      }),
  };
  const sources = saver?.recorder.copying(job.sources) ?? job.sources;
  const running = checkWithinBounds(system, { ...job, ...hooks, sources }, layout);

  let reason: string | undefined;
  // A second Ctrl-C finds no handler, and ends the process at once.
  process.once("SIGINT", () => {
    reason = "it was interrupted";
  });
  const [start, isLive] = [performance.now(), isatty(2)];
  let shownAt = start;
  let step = running.next();
  while (!step.done) {
    if (performance.now() - shownAt > PROGRESS_EVERY[isLive ? "terminal" : "log"]) {
      shownAt = performance.now();
      const line = `searching: ${step.value.states} states, ${Math.round((shownAt - start) / 1000)} s; Ctrl-C stops`;
      writeFully(2, isLive ? `\r${line}\x1b[K` : `${line}\n`);
    }
    await setImmediate();
    step = running.next(reason);
  }
  if (isLive && shownAt !== start) writeFully(2, "\r\x1b[K");
  writeFully(1, json ? `${JSON.stringify(step.value)}\n` : step.value.text);
  if (saver && schedule)
    saver.write(
      saver.recorder.savedCounterexample(saver.title, job, { schedule, report: step.value, input }),
    );
  else if (saver) writeFully(2, "There is no counterexample, so nothing was saved.\n");
  return statusFor(step.value);
}
