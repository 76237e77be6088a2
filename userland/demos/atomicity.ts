// An atomicity violation, after a bug in MySQL. One thread tests that a field is set and then uses it, as if the
// two were one step. Another clears the field in between. The cure is one lock over the test and the use, which
// the thread that clears the field takes too.
import { Mutex, print, sleep, spawn, withLock, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "atomicity",
  summary: "A field is tested, cleared by another thread, and then used.",
  variants: {
    bare: "test and use with no lock",
    locked: "one mutex over the test and the use, and over the clearing",
  },
});

const mutex = new Mutex({ name: "mutex" });
const session: { query: string | null } = { query: "select * from users" };

function report(): void {
  if (session.query !== null) {
    print("reporter sees that there is a query");
    sleep(5); // Stands for a preemption at the worst moment.
    print(`reporter logs ${session.query.toUpperCase()}`);
  }
}

function clear(): void {
  session.query = null;
  print("cleaner clears the query");
}

function perform(action: () => void): void {
  if (variant === "locked") withLock(mutex, action);
  else action();
}

spawn(() => perform(report), { name: "reporter" });
work(1);
spawn(() => perform(clear), { name: "cleaner" });
