import { describe } from "vitest";
import { prints } from "./programs.ts";

const ELSEWHERE = "const elsewhere = (action) => spawn(action).join();";

describe.each(["{}", `{ protocol: "inherit" }`, "{ ceiling: 60 }"])("new Mutex(%s)", (options) => {
  const MUTEX = `const mutex = new Mutex(${options}); ${ELSEWHERE}`;

  prints(
    "it excludes",
    `${MUTEX} let total = 0;
    const add = () => { mutex.lock(); const before = total; yieldCpu(); total = before + 1; mutex.unlock(); };
    const threads = [1, 2, 3, 4].map(() => spawn(() => { for (let count = 0; count < 25; count++) add(); }));
    for (const thread of threads) thread.join();
    print(total);`,
    "100",
  );
  prints(
    "misuse is refused and changes nothing",
    `${MUTEX} print(code(() => mutex.unlock()));
    mutex.lock();
    print(code(() => mutex.lock()), code(() => mutex.timedLock(5)), mutex.tryLock(), code(() => mutex.destroy()));
    print(elsewhere(() => code(() => mutex.unlock())), elsewhere(() => mutex.tryLock()));
    mutex.unlock();
    mutex.destroy();
    print(...["lock", "tryLock", "unlock", "destroy"].map((method) => code(() => mutex[method]())));`,
    "EPERM|EDEADLK EDEADLK false EBUSY|EPERM false|EINVAL EINVAL EINVAL EINVAL",
  );
  prints(
    "waiters are served by priority, then by arrival",
    `${MUTEX} mutex.lock();
    for (const [name, priority] of Object.entries({ a: 10, b: 20, c: 10, d: 40, e: 20 })) {
      spawn(() => (mutex.lock(), print(name), mutex.unlock()), { priority });
      sleep(1);
    }
    mutex.unlock();`,
    "d|b|e|a|c",
  );
  prints(
    "an owner's death is reported once, with the mutex held",
    `${MUTEX} const owner = spawn(() => (mutex.lock(), park()));
    sleep(1);
    for (const priority of [20, 10]) spawn(() => (print(code(() => mutex.lock())), mutex.unlock()), { priority });
    sleep(1);
    owner.kill();`,
    "EOWNERDEAD|ok",
  );
});

prints(
  "bad options are EINVAL",
  `const bad = [{ protocol: "both" }, { protocol: "ceiling" }, { ceiling: 64 }, { recursive: 1 }];
  print(...bad.map((options) => code(() => new Mutex(options))));`,
  "EINVAL EINVAL EINVAL EINVAL",
);

prints(
  "a recursive mutex is free after as many unlocks as locks",
  `const mutex = new Mutex({ recursive: true }); ${ELSEWHERE}
  mutex.lock();
  print(mutex.tryLock(), mutex.timedLock(0));
  for (let depth = 3; depth > 0; depth--) {
    mutex.unlock();
    print(elsewhere(() => mutex.tryLock() && (mutex.unlock(), true)));
  }
  print(code(() => mutex.unlock()));`,
  "true true|false|false|true|EPERM",
);

prints(
  "a dead owner's depth is forgotten, whichever way the mutex is taken",
  `const mutex = new Mutex({ recursive: true }); ${ELSEWHERE}
  for (const take of [() => mutex.lock(), () => mutex.tryLock(), () => mutex.timedLock(1)]) {
    elsewhere(() => (mutex.lock(), mutex.lock()));
    print(code(take), code(() => mutex.unlock()), code(() => mutex.unlock()));
  }`,
  "EOWNERDEAD ok EPERM|EOWNERDEAD ok EPERM|EOWNERDEAD ok EPERM",
);

prints(
  "timedLock ends at the time-out or the unlock, and leaves no timer behind",
  `const mutex = new Mutex();
  spawn(() => (mutex.lock(), sleep(10), mutex.unlock()));
  sleep(1);
  const start = now();
  for (const ms of [0, -1, 4, 20]) print(mutex.timedLock(ms), Math.floor(now() - start + 0.5));
  sleep(50);
  print(now() > 60);`,
  "false 0|false 0|false 4|true 9|true",
);

describe("between an unlock and the woken waiter's next run", () => {
  // Main keeps the only core, so the waiters, at 20 and then 10, cannot run.
  const WOKEN = `const mutex = new Mutex();
    const use = (name) => () => (mutex.lock(), print(name), mutex.unlock());
    mutex.lock();
    const [first, second] = [20, 10].map((priority) => spawn(use("waiter " + priority), { priority }));
    sleep(1);`;
  const ONE_CORE = { cores: [1] };

  prints(
    "a strictly more urgent thread takes it first",
    `${WOKEN} setPriority(21); mutex.unlock(); use("main")();`,
    "main|waiter 20|waiter 10",
    ONE_CORE,
  );
  prints(
    "an equal does not",
    `${WOKEN} setPriority(20); mutex.unlock(); print(mutex.tryLock()); use("main")();`,
    "false|waiter 20|main|waiter 10",
    ONE_CORE,
  );
  prints(
    "a less urgent thread on another core does not",
    `setAffinity(0);
    const mutex = new Mutex();
    mutex.lock();
    spawn(() => (mutex.lock(), print("waiter"), mutex.unlock()), { priority: 20, cpu: 0 });
    sleep(1);
    mutex.unlock();
    spawn(() => (mutex.lock(), print("latecomer"), mutex.unlock()), { priority: 10, cpu: 1 });
    work(2);`,
    "waiter|latecomer",
    { cores: [2] },
  );
  prints(
    "a waiter that was passed over keeps its place",
    `${WOKEN} setPriority(20, second.id); mutex.unlock(); mutex.lock(); sleep(1); mutex.unlock();`,
    "waiter 20|waiter 10",
    ONE_CORE,
  );
  prints(
    "if that waiter is killed, the next is woken",
    `${WOKEN} mutex.unlock(); first.kill();`,
    "waiter 10",
    ONE_CORE,
  );
  prints(
    "a waiter that is raised above it goes first",
    `${WOKEN} mutex.unlock(); setPriority(25, second.id);`,
    "waiter 10|waiter 20",
    ONE_CORE,
  );
  prints(
    "the mutex cannot be destroyed",
    `${WOKEN} mutex.unlock(); print(code(() => mutex.destroy()));`,
    "EBUSY|waiter 20|waiter 10",
    ONE_CORE,
  );
});

describe("the ceiling protocol", () => {
  prints(
    "the owner runs at the highest ceiling that it holds",
    `const [low, high] = [new Mutex({ ceiling: 40 }), new Mutex({ protocol: "ceiling", ceiling: 50 })];
    const steps = [() => high.lock(), () => low.lock(), () => high.unlock(), () => low.unlock()];
    print(...steps.map((step) => (step(), getPriority())));`,
    "50 50 40 31",
  );
  prints(
    "a base above the ceiling is EINVAL, and one at it is not",
    `const mutex = new Mutex({ ceiling: 30 });
    print(code(() => mutex.lock()), code(() => mutex.tryLock()), code(() => mutex.timedLock(1)));
    setPriority(30);
    print(mutex.tryLock());`,
    "EINVAL EINVAL EINVAL|true",
  );
  prints(
    "threads up to the ceiling wait for the unlock",
    `const mutex = new Mutex({ ceiling: 40 });
    mutex.lock();
    for (const priority of [35, 41]) spawn(() => print(priority), { priority });
    print("inside");
    mutex.unlock();
    print("outside");`,
    "41|inside|35|outside",
    { cores: [1] },
  );
});
