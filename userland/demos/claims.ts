// Avoidance with one instance of each resource. Both threads say beforehand that they may need the disk and the
// tape. With claim edges, a request waits if granting it would close a cycle, even though the resource is free.
// Or the scheduler can use the same knowledge, and never run together two threads that could deadlock.
import { ClaimGraph, claimLocks, Mutex, print, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "claims",
  summary: "ann needs the disk and then the tape, and bob needs them the other way round.",
  variants: {
    graph: "an allocator keeps the graph of claim edges free of cycles",
    scheduler: "plain mutexes, declared to the scheduler",
  },
  notes: "The variant scheduler can deadlock, unless the machine has --sched claims.",
});

type Copy = (name: string, first: "disk" | "tape", second: "disk" | "tape") => void;

function byGraph(): Copy {
  const graph = new ClaimGraph(["disk", "tape"], { name: "devices", log: print });
  // Every claim edge is in place before the first request.
  const clients = Object.fromEntries(
    ["ann", "bob"].map((name) => [name, graph.open(name, ["disk", "tape"])]),
  );
  return (name, first, second) => {
    clients[name].request(first);
    work(1);
    clients[name].request(second);
    work(1);
    clients[name].close();
  };
}

function byScheduler(): Copy {
  const locks = { disk: new Mutex({ name: "disk" }), tape: new Mutex({ name: "tape" }) };
  return (name, first, second) => {
    claimLocks([locks[first], locks[second]]);
    locks[first].lock();
    print(`${name} gets ${first}`);
    work(1);
    locks[second].lock();
    print(`${name} gets ${second}, and then releases both`);
    locks[second].unlock();
    locks[first].unlock();
  };
}

const copy = variant === "graph" ? byGraph() : byScheduler();
spawn(() => copy("ann", "disk", "tape"), { name: "ann" });
spawn(() => copy("bob", "tape", "disk"), { name: "bob" });
