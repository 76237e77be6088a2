// What the page needs of a live machine, whether that runs in a worker or behind the server of `sojourn web`.
import type { Ended, Report, Request } from "../../live/protocol.ts";

/** It hears nothing after `ended`, or once the connection has been closed. */
export interface Receiver {
  /** Calls `done` when the bytes are on the screen. */
  output(bytes: Uint8Array, done: () => void): void;
  report(report: Report): void;
  ended(notice: Omit<Ended, "kind">): void;
}

export interface Connection {
  send(request: Request): void;
  /** Switches the machine off, whatever it is doing. */
  close(): void;
}
