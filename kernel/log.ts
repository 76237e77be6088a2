// The kernel's log, which `dmesg` shows.
import { bootParameters, clock, uartTransmit } from "sojourn:hardware";

const LINES_KEPT = 500;

// Guarded by the kernel lock.
export const logLines: string[] = [];
let toConsole = bootParameters().verbose;

export function log(message: string): void {
  const line = `[${clock().toFixed(3).padStart(10)} ms] ${message}\n`;
  if (logLines.push(line) > LINES_KEPT) logLines.shift();
  if (toConsole) uartTransmit(1, line);
}

/** From here on the console belongs to programs. */
export function endBootMessages(): void {
  toConsole = false;
}
