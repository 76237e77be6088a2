// A thread that spins for ever looks busy, so the kernel cannot report it as it does a deadlock. A program that
// shows a livelock sets the watchdog instead, and so ends by itself. Under `check` the watchdog never fires.
import { feedWatchdog, SysError, startWatchdog } from "sojourn";

const PATIENCE_MS = 300;

export interface Patience {
  /** Tells the user how a run that is stuck will end. */
  readonly remedy: string;
  /** To be called whenever a thread has got somewhere. */
  renew(): void;
}

export function limitPatience(): Patience {
  try {
    startWatchdog(PATIENCE_MS);
    return { remedy: `the watchdog ends the run after ${PATIENCE_MS} ms`, renew: feedWatchdog };
  } catch (error) {
    // There is one watchdog, and another program may have it.
    if (!(error instanceof SysError && error.code === "EBUSY")) throw error;
    return { remedy: "press Ctrl-C", renew: (): void => {} };
  }
}
