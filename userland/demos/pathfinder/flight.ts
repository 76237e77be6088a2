// The flight software: five periodic tasks, one mutex and the watchdog. Its whole process is pinned to one core.
import { exit, feedWatchdog, Mutex, markTrace, now, sleep, spawn, startWatchdog, work } from "sojourn";
import {
  CEILING,
  CYCLE,
  MISSED,
  nextCycleStart,
  noise,
  ON_TIME,
  type Plan,
  TASKS,
  type TaskName,
  WATCHDOG,
} from "./plan.ts";

export function fly({ protocol, loads, cycles, seed, epoch }: Plan): void {
  // The bug and its fix are both in this line. The ceiling counts only under its own protocol.
  const bus = new Mutex({ name: "bus", protocol, ceiling: CEILING });
  const start = nextCycleStart(now() - epoch);
  /** The last cycle whose data bc_dist has handed out. */
  let distributed = start / CYCLE;
  let healthy = true;

  /** Runs `job` at each of the task's releases, and tells it which cycle that release fell in. */
  function periodic(name: TaskName, job: (cycle: number) => void): void {
    const { priority, period, offset, jitter } = TASKS[name];
    const run = (): void => {
      for (let release = offset; ; release += period) {
        if (release < start) continue;
        sleep(epoch + release + jitter * noise(seed, release) - now());
        job(Math.floor(release / CYCLE) + 1);
      }
    };
    spawn(run, { name, priority });
  }

  startWatchdog(WATCHDOG);

  // Checks that the last cycle was finished, and sets up the next.
  periodic("bc_sched", (cycle) => {
    if (!healthy) return;
    const last = cycle - 1;
    healthy = distributed >= last;
    if (last > start / CYCLE) markTrace(`cycle ${last}: bc_dist ${healthy ? ON_TIME : MISSED}`);
    if (!healthy) return;
    if (cycle > cycles) exit(0);
    feedWatchdog();
    work(loads.bc_sched);
  });

  // Hands out the data that came over the bus.
  periodic("bc_dist", (cycle) => {
    bus.lock();
    work(loads.bc_dist);
    bus.unlock();
    distributed = cycle;
  });

  // The two medium tasks never touch the mutex.
  periodic("comms", () => {
    markTrace("starts sending to Earth");
    work(loads.comms);
  });

  periodic("camera", () => {
    markTrace("starts compressing an image");
    work(loads.camera);
  });

  // The weather station.
  periodic("asi_met", () => {
    bus.lock();
    work(loads.asi_met);
    bus.unlock();
  });
}
