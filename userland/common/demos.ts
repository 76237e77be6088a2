// The demonstrations by topic, in the order of a course. `demos` prints them, and `help` leaves them to it.
import type { Topics } from "./topics.ts";

export const DEMOS: Topics = {
  "Races and other bugs": {
    bank: "a deposit and a withdrawal lose one another",
    spooler: "two print jobs take the same slot",
    atomicity: "a field is tested, cleared by another thread, then used",
    ordering: "a new thread uses a handle that is not stored yet",
  },
  Locks: {
    exclusion: "one critical section under every lock, from flag to mutex",
    "blocking-lock": "the holder leaves before the waiter has queued",
  },
  "Priority inversion": {
    "spin-inversion": "an urgent thread spins, and the holder never runs",
    pathfinder: "the inversion that reset a Mars lander, and its fix",
    lander: "an inversion that no run shows, and the checker finds",
  },
  "Conditions, semaphores and monitors": {
    join: "wait for a child: keep state, and change it under the lock",
    matrix: "hand results over through one slot",
    allocator: "a signal wakes the wrong thread: covering conditions",
    monitor: "who runs after a signal: Mesa against Hoare",
  },
  "Classic problems": {
    prodcons: "producers and consumers share a bounded buffer",
    webserver: "a listener, a queue, workers, and a clean stop",
    "readers-writers": "many readers or one writer, and who starves",
    philosophers: "five at the table, and five forks",
    barbershop: "the sleeping barber misses a customer",
    water: "two of hydrogen must bond with one of oxygen",
    smokers: "the cigarette smokers each grab half of what they need",
    barrier: "all wait for all, round after round",
  },
  Deadlock: {
    "two-locks": "opposite orders, and ways to prevent it or recover",
    banker: "avoidance by the banker's algorithm; --state checks a table",
    claims: "avoidance by claim edges, or by the scheduler",
    detection: "find a deadlock while other threads run on",
  },
  Interrupts: {
    irq: "handlers that nest, and one that delays an urgent thread",
  },
  "Concurrent data structures": {
    counter: "locked, compare-and-swap and sloppy",
    list: "coarse, hand-over-hand, hybrid and lock-free",
    queue: "one lock, or one for each end",
    hash: "a lock for each bucket",
  },
  Experiments: {
    "measure locks": "throughput, fairness, wasted CPU and bus traffic",
    "measure two-phase": "spinning against blocking, by hold time",
    "measure counters": "how counters scale with cores",
    "measure threshold": "a sloppy counter's speed against its accuracy",
    "measure inserts": "one list against a hash table",
    "measure lists": "how many nodes to a lock",
    "measure barriers": "a central barrier against a combining tree",
    "measure latency": "how interrupts that are off delay an urgent thread",
    "measure overload": "receive livelock, and its cure by polling",
    "measure disk": "polling against interrupts, and the elevator",
  },
};

export function demoNames(): string[] {
  return Object.values(DEMOS).flatMap((commands) =>
    Object.keys(commands).map((command) => command.split(" ")[0]),
  );
}
