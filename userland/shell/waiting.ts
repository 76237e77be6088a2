// The two ways in which the shell waits for a job. They differ in what Ctrl-C does.
import { Semaphore, STDERR, STDOUT, setForeground, setRawMode, spawn, write } from "sojourn";
import { ENTER_FULL_SCREEN, LEAVE_FULL_SCREEN } from "../common/window.ts";
import type { Job } from "./jobs.ts";
import { watchForInterrupt } from "./keys.ts";
import type { Shell } from "./state.ts";

const STATUS_INTERRUPTED = 130;
const POLL_MS = 20;
/** Plain colours, a visible cursor and wrapping lines. */
const RESET_TERMINAL = "\x1b[0m\x1b[?25h\x1b[?7h";

/** Waits for a job that has the terminal, so Ctrl-C ends the job. Returns its status. */
export function waitInForeground(shell: Shell, job: Job): number {
  job.collect(true);
  if (!shell.interactive) return job.status;
  setForeground(null);
  // A program that was cut short had no chance to tidy up.
  const cutShort = (["interrupted", "killed", "error", "deadlock", "watchdog"] as const).some((reason) =>
    job.endedBy(reason),
  );
  if (cutShort) write(STDOUT, RESET_TERMINAL);
  // To leave the second screen without being on it would move the cursor, so the shell enters it first.
  if (job.endedBy("interrupted") || job.endedBy("killed"))
    write(STDOUT, ENTER_FULL_SCREEN + LEAVE_FULL_SCREEN);
  if (job.endedBy("killed")) write(STDERR, "Killed\n");
  shell.interrupted = job.endedBy("interrupted");
  return shell.interrupted ? STATUS_INTERRUPTED : job.status;
}

/** Waits for a job that stays in the background, so Ctrl-C ends only the wait. Returns the status. */
export function waitInBackground(shell: Shell, job: Job): number {
  if (!job.collect(!shell.interactive)) {
    // No call waits for a child and a key at once, so a second thread reads keys while this one polls.
    const interrupt = new Semaphore(0, { name: "Ctrl-C" });
    setRawMode(true);
    const watch = (): void => {
      watchForInterrupt();
      interrupt.post();
    };
    const watcher = spawn(watch, { name: "keys" });
    while (!shell.interrupted && !job.collect(false)) shell.interrupted = interrupt.timedWait(POLL_MS);
    watcher.kill();
    setRawMode(false);
  }
  if (shell.interrupted) {
    write(STDOUT, "^C\n");
    return STATUS_INTERRUPTED;
  }
  shell.jobs.remove(job);
  return job.status;
}
