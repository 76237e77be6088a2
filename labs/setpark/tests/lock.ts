// The student's lock.

import { between, contend, extension, type Lock, measure } from "sojourn:test";
import { useLocksAtRandom } from "sojourn:test/locks";
import * as sojourn from "sojourn";

const ParkingLock = extension<new () => Lock>(sojourn, "ParkingLock");

export function lockUnderLoad(): void {
  contend(new ParkingLock(), 4, between(30, 40));
}

export function lockSleeps(): void {
  measure(() => contend(new ParkingLock(), 4, 2, () => sojourn.sleep(between(10, 20))));
  lockUnderLoad();
}

export function randomLocks(): void {
  useLocksAtRandom(() => new ParkingLock());
}

export function lockEverySchedule(): void {
  contend(new ParkingLock(), 3, 1);
}
