// A server with a pool of threads. The listener puts requests in a bounded queue, so a flood slows it down and
// does not use up memory. Workers sleep while the queue is empty. To stop, the listener closes the queue, which
// wakes every worker by broadcast; each first serves what is left. See /src/userland/lib/coordination.
import { assert, BoundedBuffer, print, spawnTeam, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { workers, requests, capacity } = chooseVariant({
  name: "webserver",
  summary: "A listener, a bounded queue, workers, and a clean stop.",
  variants: { pool: "a fixed pool of workers, stopped by a broadcast" },
  options: {
    workers: { help: "threads that serve", usual: 2, most: 60 },
    requests: { help: "requests that arrive", usual: 3, most: 10_000 },
    capacity: { help: "requests that can wait in the queue", usual: 2, most: 10_000 },
  },
});

const queue = new BoundedBuffer<number>(capacity, { name: "queue" });

/** The main thread is the listener. */
function listen(): void {
  for (let request = 0; request < requests; request++) {
    work(1);
    print(`listener accepts /page${request}`);
    queue.put(request);
  }
  print("listener closes the queue");
  queue.close();
}

/** Returns how many requests it served. */
function serve(name: string): number {
  let served = 0;
  for (let request = queue.take(); request !== undefined; request = queue.take()) {
    work(3);
    served++;
    print(`${name} serves /page${request}`);
  }
  print(`${name} stops`);
  return served;
}

const pool = spawnTeam("worker", workers, serve);
listen();
let served = 0;
for (const worker of pool) served += worker.join();
print(`served ${served} of ${requests} requests`);
assert(served === requests, "a request was dropped or served twice");
