// Detection. With one instance of each resource, a cycle of waits is a deadlock, and the kernel logs it the moment
// it closes. With several instances a cycle may mean nothing, as a thread outside it can still give one back. So
// the detector supposes that whoever can finish does, and sees who is left.
import {
  exit,
  findResourceCycle,
  Mutex,
  print,
  type ResourceClient,
  ResourcePool,
  readFile,
  Semaphore,
  SysError,
  sleep,
  spawn,
} from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, linger } = chooseVariant({
  name: "detection",
  summary: "Finding a deadlock while other threads run on.",
  variants: {
    cycle: "two threads deadlock on mutexes, and the kernel logs it",
    "no-deadlock": "several instances: a cycle that is no deadlock",
    deadlock: "several instances: a cycle that is one",
    preempt: "the same, ended by taking a victim's resources away",
  },
  options: {
    linger: { help: "seconds that cycle runs on, for a look with locks", usual: 0, least: 0, most: 3600 },
  },
});

function cycleOfMutexes(): void {
  const [a, b] = [new Mutex({ name: "A" }), new Mutex({ name: "B" })];
  const cross = (first: Mutex, second: Mutex): void => {
    first.lock();
    sleep(1);
    second.lock();
    second.unlock();
    first.unlock();
  };
  const logged = readFile("/proc/log").length;
  spawn(() => cross(a, b), { name: "ann" });
  spawn(() => cross(b, a), { name: "bob" });
  sleep(5);
  const news = readFile("/proc/log").slice(logged).trimEnd();
  print(
    news === ""
      ? "No cycle closed in this schedule."
      : `main runs on, and finds in the kernel's log:\n${news}`,
  );
  sleep(1000 * linger);
  exit();
}

const DISK = [1, 0];
const TAPE = [0, 1];

function cycleInPool(): void {
  print("One disk and two tapes. Amounts are (disks, tapes).");
  const waiting = new Semaphore(0, { name: "waiting" });
  const log = (line: string): void => {
    print(line);
    if (line.includes(" waits for ")) waiting.post();
  };
  const pool = new ResourcePool([1, 2], { name: "pool", log });
  const [ann, bob, cy] = ["ann", "bob", "cy"].map((name) => pool.open(name));
  ann.request(TAPE);
  bob.request(DISK);
  cy.request(TAPE);

  /** Starts a thread that asks for more, and returns once that thread is waiting. */
  const askFor = (client: ResourceClient, amount: number[]): void => {
    const run = (): void => {
      try {
        client.request(amount);
        client.close();
      } catch (error) {
        if (!(error instanceof SysError && error.code === "ECANCELED")) throw error;
        print(`${client.name} gets ECANCELED, and gives up`);
      }
    };
    spawn(run, { name: client.name });
    waiting.wait();
  };
  askFor(ann, DISK);
  askFor(bob, TAPE);
  if (variant !== "no-deadlock") askFor(cy, DISK);

  const { allocation, request, names } = pool.state();
  const cycle = findResourceCycle(allocation, request, names, ["disk", "tape"]);
  print(`A cycle: ${[...cycle, cycle[0]].join(" -> ")}`);
  print(`Deadlocked: ${pool.deadlocked().join(", ") || "nobody"}`);
  if (variant === "deadlock") return;
  print(variant === "preempt" ? "cy is the victim." : "cy is outside the cycle, and finishes.");
  cy.close();
}

if (variant === "cycle") cycleOfMutexes();
else cycleInPool();
