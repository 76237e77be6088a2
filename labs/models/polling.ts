// Tells a thread that sleeps from one that polls, however seldom it does.
import { now, readTrace, sleep, startTrace, stopTrace } from "sojourn";
import { expectThat } from "../kit.ts";

/** About a day. A test that watches for so long needs a `maxTime` of 200,000,000. */
const LONGEST = 100_000_000;

/** Nothing happens that could end the waits of `threads`, so none of them may run. */
export function expectToStayAsleep(threads: readonly { readonly id: number; readonly name: string }[]): void {
  const start = now();
  startTrace();
  // The watch grows by steps, so that a thread that polls often is found before it has cost much.
  for (let ms = 1; ms <= LONGEST; ms *= 10) {
    sleep(ms);
    for (const event of readTrace().events) {
      const poller = event.kind === "run" && threads.find(({ id }) => id === event.thread);
      if (!poller) continue;
      const seen = `${poller.name} polls: it ran after ${Math.round(event.time - start)} ms in which nothing happened`;
      expectThat("a waiter sleeps until it is woken", false, seen);
    }
  }
  stopTrace();
}
