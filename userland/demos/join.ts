// A parent waits for its child on a condition variable. A signal is not remembered: with nobody waiting, it is
// lost. So keep the state in a variable, and test it and change it only under the lock, which `wait` gives up in
// the same step as it goes to sleep.
import { Cond, Mutex, print, sleep, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "join",
  summary: "A parent waits for its child on a condition variable.",
  variants: {
    "no-state": "only signal and wait: an early signal is lost",
    "no-lock": "keep a flag, but test it and set it with no lock",
    correct: "keep a flag, and test it and set it under the lock",
  },
});

const mutex = new Mutex({ name: "mutex" });
const finished = new Cond({ name: "finished" });
let done = false;

/** The parent pauses before each `wait`. That stands for a preemption at the worst moment. */
const { announce, awaitChild } = {
  "no-state": {
    announce(): void {
      mutex.lock();
      finished.signal();
      mutex.unlock();
    },
    awaitChild(): void {
      sleep(5);
      mutex.lock();
      finished.wait(mutex);
      mutex.unlock();
    },
  },
  "no-lock": {
    announce(): void {
      done = true;
      finished.signal();
    },
    awaitChild(): void {
      if (done) return;
      sleep(5);
      mutex.lock(); // Only because `wait` demands it. It is too late to help.
      finished.wait(mutex);
      mutex.unlock();
    },
  },
  correct: {
    announce(): void {
      mutex.lock();
      done = true;
      finished.signal();
      mutex.unlock();
    },
    awaitChild(): void {
      mutex.lock();
      while (!done) {
        sleep(5);
        finished.wait(mutex);
      }
      mutex.unlock();
    },
  },
}[variant];

function child(): void {
  work(1);
  print("child: done");
  announce();
}

print("parent: begin");
spawn(child, { name: "child" });
awaitChild();
print("parent: end");
