// The drivers that the kernel starts with.

import { diskDriver } from "./disk.ts";
import type { Driver } from "./driver.ts";
import { radioDriver } from "./radio.ts";
import { terminalDriver } from "./terminal.ts";
import { watchdogDriver } from "./watchdog.ts";

export const drivers: readonly Driver[] = [
  // One line for each.
  terminalDriver,
  watchdogDriver,
  diskDriver,
  radioDriver,
];
