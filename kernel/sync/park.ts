// park, unpark and setpark, from which programs build their own locks. Each needs the kernel lock.
//
// A lock must drop its guard before it parks, and an unpark can land in that gap. `setpark`, called while
// the guard is still held, makes such an unpark count.
import { currentThread } from "../core.ts";
import { siblingById } from "../lifecycle.ts";
import { waitIn, wakeOne } from "./blocking.ts";
import { WaitQueue } from "./wait-queue.ts";

export function setpark(): void {
  const thread = currentThread();
  if (thread.parking === "no") thread.parking = "announced";
}

/** May block. */
export function park(): void {
  const thread = currentThread();
  const alreadyUnparked = thread.parking === "unparked";
  thread.parking = "no";
  if (!alreadyUnparked) waitIn(new WaitQueue("park"));
}

export function unpark(id: number): void {
  const thread = siblingById(id);
  if (thread?.waitingIn?.kind === "park") wakeOne(thread.waitingIn);
  else if (thread?.parking === "announced") thread.parking = "unparked";
}
