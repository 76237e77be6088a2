// Flies one mission: starts the flight software as a child process, starts it again after each reset, and
// keeps the trace. While the child lives this process is blocked, so it cannot disturb the tasks.
import {
  exit,
  markTrace,
  now,
  readTrace,
  sleep,
  spawnProcess,
  startTrace,
  stopTrace,
  waitProcess,
} from "sojourn";
import { buildTimeline } from "../../../base/timeline/build.ts";
import type { Timeline } from "../../../base/timeline/timeline.ts";
import { originMark } from "../../../base/trace/origin.ts";
import { reveal } from "./live.ts";
import { CYCLE, nextCycleStart, type Plan, type Protocol, type Workload } from "./plan.ts";

/** The first argument by which this program knows that it is the child. The plan follows, as JSON. */
export const AS_FLIGHT_SOFTWARE = "--flight-software";
/** The flight software is started this long before its first cycle. */
const BOOT_MS = 20;
/** Above every task, so that its main thread has made them all before any runs. */
const BOOT_PRIORITY = 63;

/** A `live` mission is played back afterwards, so nothing of it is shown while it flies. */
export function flyMission(workload: Workload, protocol: Protocol, live = false): Timeline {
  const plan: Plan = { ...workload, protocol, epoch: now() + BOOT_MS };
  const words = [AS_FLIGHT_SOFTWARE, JSON.stringify(plan)];
  const roots: number[] = [];
  markTrace(originMark(plan.epoch));
  if (live) reveal(0);
  startTrace();
  for (let start = 0; start < plan.cycles * CYCLE; start = nextCycleStart(now() - plan.epoch + BOOT_MS)) {
    sleep(plan.epoch + start - BOOT_MS - now());
    const child = spawnProcess("/bin/pathfinder", words, { cpu: 0, priority: BOOT_PRIORITY });
    roots.push(child);
    const { reason, status } = waitProcess(child);
    if (reason === "watchdog") continue;
    // It could not start, or somebody killed it. Half a mission proves nothing.
    if (status !== 0) exit(status);
    break;
  }
  const { events, lost } = readTrace();
  stopTrace();
  return buildTimeline(events, { roots, origin: plan.epoch, lost });
}
