// Boot. Core 0 runs this file, with interrupts off, and then becomes idle like any other core.
import {
  bootParameters,
  currentContext,
  halt,
  interruptCore,
  powerOff,
  startCore,
  uartTransmit,
} from "sojourn:hardware";
import { discoverCores, thisCore } from "./core.ts";
import { startTerminal } from "./drivers/terminal.ts";
import { mountFileSystems } from "./fs/mounts.ts";
import { log } from "./log.ts";
import { startFirstProcess } from "./process/spawn.ts";
import { OwnCorePolicy } from "./sched/own-core.ts";
import { policies } from "./sched/policies.ts";
import { usePolicy } from "./sched/scheduler.ts";
import { kernelLock } from "./sync/spinlock.ts";
import { installTraps } from "./traps.ts";

const parameters = bootParameters();

/** What a core does when it has no thread. The interrupt handler takes it from here to one. */
function idle(): never {
  thisCore().idleContext = currentContext();
  for (;;) halt();
}

const createPolicy = Object.hasOwn(policies, parameters.policy) ? policies[parameters.policy] : undefined;
if (createPolicy === undefined) {
  const known = Object.keys(policies).join(", ");
  uartTransmit(2, `--sched: this kernel has no policy "${parameters.policy}". It has: ${known}\n`);
  powerOff("usage", 2);
}

const interrupts = kernelLock.acquire();
log(`Sojourn is booting on ${parameters.cores} ${parameters.cores === 1 ? "core" : "cores"}`);
discoverCores(parameters.cores);
installTraps();
usePolicy(parameters.ownCores ? new OwnCorePolicy() : createPolicy(parameters.quantum));
log(`scheduler: ${parameters.policy} policy, ${parameters.quantum} ms quantum`);
startTerminal();
mountFileSystems();
startFirstProcess(parameters.first.image, parameters.first.name, parameters.first.argv);
for (let index = 1; index < parameters.cores; index++) startCore(index, idle);
kernelLock.release(interrupts);
// Threads are only ever started on the way out of a trap, so core 0 gives itself one.
interruptCore(0);
idle();
