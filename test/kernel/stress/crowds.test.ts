// A system call on a long list must not keep interrupts off for so long that the kernel panics.
import { prints } from "../programs.ts";

const ONE_CORE = { cores: [1] };

/** Does `statement` up to `count` times. A kernel may refuse more before that. */
function repeat(count, statement) {
  return `for (let left = ${count}; left > 0 && code(() => ${statement}) === "ok"; left--);`;
}

prints(
  "a broadcast to thousands",
  `const mutex = new Mutex(); const cond = new Cond();
  ${repeat(8000, "spawn(() => (mutex.lock(), cond.wait(mutex), mutex.unlock()), { priority: 40 })")}
  cond.broadcast();
  print(code(() => cond.destroy()));`,
  "ok",
  ONE_CORE,
);

prints(
  "an exit while thousands wait for a mutex",
  `const mutex = new Mutex();
  mutex.lock();
  ${repeat(8000, "spawn(() => mutex.lock(), { priority: 40 })")}
  print("leaving");
  exit();`,
  "leaving",
  ONE_CORE,
);

prints(
  "the end of a thread that holds thousands of mutexes",
  `spawn(() => { ${repeat(7000, `new Mutex({ protocol: "inherit" }).lock()`)} }).join(); print("joined");`,
  "joined",
  ONE_CORE,
);
