// Boot. Core 0 runs this file, with interrupts off, and then becomes idle like any other core.
import {
  bootParameters,
  currentContext,
  halt,
  interruptCore,
  Line,
  powerOff,
  startCore,
  uartTransmit,
} from "sojourn:hardware";
import { prepareForChecking } from "./checking.ts";
import { discoverCores, thisCore } from "./core.ts";
import { deadlockDetector } from "./deadlock/detection.ts";
import { installedDrivers } from "./drivers/driver.ts";
import { drivers } from "./drivers/drivers.ts";
import { mountFileSystems } from "./fs/mounts.ts";
import { installHandler, lines } from "./interrupts.ts";
import { log } from "./log.ts";
import { startFirstProcess } from "./process/spawn.ts";
import { policies } from "./sched/policies.ts";
import { usePolicy } from "./sched/scheduler.ts";
import { observeWaits } from "./sync/blocking.ts";
import { kernelLock } from "./sync/kernel-lock.ts";
import { onAlarm } from "./sync/timeouts.ts";
import { installTraps } from "./traps.ts";

const parameters = bootParameters();

/** What a core does when it has no thread. An interrupt wakes it, and the handler switches to a thread. */
function idle(): never {
  thisCore().idleContext = currentContext();
  for (;;) halt();
}

if (!Object.hasOwn(policies, parameters.policy)) {
  const known = Object.keys(policies).join(", ");
  uartTransmit(2, `--sched: this kernel has no policy "${parameters.policy}". It has: ${known}\n`);
  powerOff("usage", 2);
}

// No other core is running yet, but the functions below insist on the lock.
const interrupts = kernelLock.acquire();
log(`Sojourn is booting on ${parameters.cores} ${parameters.cores === 1 ? "core" : "cores"}`);
discoverCores(parameters.cores);
usePolicy(policies[parameters.policy](parameters.quantum));
observeWaits(deadlockDetector);

// Tell the hardware where to go on a system call, and on each interrupt.
installTraps();
// These two only make a core reschedule: its time slice has ended, or another core has asked it to.
installHandler({ name: "timer", line: Line.timer, priority: 2 });
installHandler({ name: "inter-processor", line: Line.interProcessor, priority: 3 });
installHandler({ name: "alarm", line: Line.alarm, priority: 4, onInterrupt: onAlarm });
for (const driver of drivers) {
  installHandler(driver);
  installedDrivers.push(driver);
}
prepareForChecking();
log(`interrupts: ${lines.size} lines, with devices routed to core 0`);
log(`scheduler: ${parameters.policy} policy, ${parameters.quantum} ms quantum`);

for (const driver of drivers) driver.start?.();
mountFileSystems();
// The first process is the shell, or the program of `sojourn run`. Its thread is now ready, but not running.
startFirstProcess(parameters.first.image, parameters.first.name, parameters.first.argv);
for (let index = 1; index < parameters.cores; index++) startCore(index, idle);
kernelLock.release(interrupts);

// Threads only get a core on the way out of a trap, so core 0 sends itself an interrupt.
interruptCore(0);
idle();
