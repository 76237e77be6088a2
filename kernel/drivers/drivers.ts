// The drivers that the kernel starts with.
import type { Driver } from "./driver.ts";
import { terminalDriver } from "./terminal.ts";
import { watchdogDriver } from "./watchdog.ts";

export const drivers: readonly Driver[] = [
  // One line for each.
  terminalDriver,
  watchdogDriver,
];
