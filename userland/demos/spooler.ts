// A print spooler. To queue a job, a thread reads the number of the next free slot, puts its file there, and
// moves the number on. If two read the same number, one file overwrites the other and is never printed. The
// directory looks sound afterwards, so the printer notices nothing.
import { assert, Mutex, print, sleep, spawn, withLock } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, jobs } = chooseVariant({
  name: "spooler",
  summary: "Two print jobs take the same slot.",
  variants: {
    bare: "find the free slot and fill it, with no lock",
    locked: "the same steps under a mutex",
  },
  options: { jobs: { help: "threads that each queue a file", usual: 2, most: 60 } },
});

const directory = new Mutex({ name: "directory" });
const slots: string[] = new Array(jobs).fill("");
let nextFree = 0;

function enqueue(file: string): void {
  const slot = nextFree;
  sleep(2); // Stands for a preemption at the worst moment.
  slots[slot] = file;
  nextFree = slot + 1;
  print(`${file} is in slot ${slot}`);
}

function submit(file: string): void {
  if (variant === "locked") withLock(directory, () => enqueue(file));
  else enqueue(file);
}

const names = Array.from({ length: jobs }, (_, index) => `job${index + 1}`);
const threads = names.map((name) => spawn(() => submit(`${name}.pdf`), { name }));
for (const thread of threads) thread.join();

const printed = slots.slice(0, nextFree);
print(`the printer prints ${printed.join(", ")}`);
for (const name of names) assert(printed.includes(`${name}.pdf`), `${name}.pdf is never printed`);
