// An order violation, after a bug in Mozilla. A new thread uses its own handle, which its creator stores when
// `spawn` returns. But the new thread may run before that. No mutex alone can help, as the trouble is not two
// threads at once but the wrong one first. A condition variable makes one wait for the other.
import { Cond, Mutex, print, sleep, spawn, type Thread } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "ordering",
  summary: "A new thread uses a handle that its creator has not stored yet.",
  variants: {
    bare: "trust the creator to be quicker",
    condition: "wait on a condition until the handle is stored",
  },
});

const mutex = new Mutex({ name: "mutex" });
const stored = new Cond({ name: "stored" });
let handle: Thread<void>;
/** Guarded by `mutex`. */
let isStored = false;

function worker(): void {
  print("worker starts");
  if (variant === "condition") {
    mutex.lock();
    while (!isStored) stored.wait(mutex);
    mutex.unlock();
  }
  print(`worker finds that it is thread ${handle.id}`);
}

const started = spawn(worker, { name: "worker" });
sleep(2); // Stands for a preemption at the worst moment.
handle = started;
print("main stores the handle");
if (variant === "condition") {
  mutex.lock();
  isStored = true;
  stored.signal();
  mutex.unlock();
}
