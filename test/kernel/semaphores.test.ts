import { prints } from "./programs.ts";

prints(
  "a semaphore counts",
  `const semaphore = new Semaphore(2);
  semaphore.post();
  semaphore.wait();
  print(semaphore.tryWait(), semaphore.timedWait(5), semaphore.tryWait());`,
  "true true false",
);

prints(
  "its value must be a whole number, 0 or more",
  `print(...[-1, 0.5, NaN, Infinity, "1", undefined, 0].map((value) => code(() => new Semaphore(value))));`,
  "EINVAL EINVAL EINVAL EINVAL EINVAL EINVAL ok",
);

prints(
  "waiters wake by priority, then by arrival",
  `const semaphore = new Semaphore(0);
  for (const [name, priority] of Object.entries({ a: 10, b: 20, c: 10, d: 40, e: 20 })) {
    spawn(() => (semaphore.wait(), print(name), semaphore.post()), { priority });
    sleep(1);
  }
  semaphore.post();`,
  "d|b|e|a|c",
);

prints(
  "a waiter that has timed out takes no later unit",
  `const semaphore = new Semaphore(0);
  const start = now();
  spawn(() => (sleep(8), semaphore.post(), semaphore.post()));
  print(semaphore.timedWait(5), Math.floor(now() - start));
  print(semaphore.timedWait(50), Math.floor(now() - start));
  sleep(1);
  print(semaphore.tryWait(), semaphore.tryWait());`,
  "false 5|true 8|true false",
);

prints(
  "no unit is lost or doubled when posts race with time-outs",
  `const semaphore = new Semaphore(0);
  const taken = new Atomic(0);
  const takers = [1, 2, 3].map(() => spawn(() => {
    for (let count = 0; count < 60; count++) if (semaphore.timedWait(Math.random() / 5)) taken.fetchAndAdd(1);
  }));
  for (let count = 0; count < 80; count++) { sleep(Math.random() / 5); semaphore.post(); }
  for (const taker of takers) taker.join();
  while (semaphore.tryWait()) taken.fetchAndAdd(1);
  print(taken.load());`,
  "80",
);

prints(
  "it cannot be destroyed while it has waiters, nor used afterwards",
  `const semaphore = new Semaphore(0);
  spawn(() => semaphore.wait());
  sleep(1);
  print(code(() => semaphore.destroy()));
  semaphore.post();
  print(code(() => semaphore.destroy()), code(() => semaphore.post()));`,
  "EBUSY|ok EINVAL",
);
