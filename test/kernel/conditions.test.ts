import { prints } from "./programs.ts";

const MONITOR = "const mutex = new Mutex(); const cond = new Cond();";
const WAITERS = `${MONITOR}
  for (const [name, priority] of Object.entries({ a: 10, b: 20, c: 10, d: 40, e: 20 })) {
    spawn(() => (mutex.lock(), cond.wait(mutex), print(name), mutex.unlock()), { priority });
    sleep(1);
  }`;

prints(
  "a signal wakes one waiter, by priority and then by arrival",
  `${WAITERS} for (let count = 0; count < 5; count++) { cond.signal(); sleep(1); print("-"); }`,
  "d|-|b|-|e|-|a|-|c|-",
);

prints(
  "a broadcast wakes them all",
  `${WAITERS} mutex.lock(); cond.broadcast(); sleep(1); mutex.unlock(); sleep(2); print(code(() => cond.destroy()));`,
  "d|b|e|a|c|ok",
  { cores: [1] },
);

prints(
  "a signal is not remembered, and a time-out returns with the mutex",
  `${MONITOR} cond.signal(); cond.broadcast();
  mutex.lock();
  const start = now();
  print(cond.timedWait(mutex, 0), cond.timedWait(mutex, 5), Math.floor(now() - start), code(() => mutex.unlock()));`,
  "false false 5 ok",
);

prints(
  "either way, a timed wait returns only once it has the mutex",
  `${MONITOR} mutex.lock();
  for (const signals of [false, true]) {
    const start = now();
    spawn(() => { mutex.lock(); if (signals) cond.signal(); sleep(20); mutex.unlock(); });
    print(cond.timedWait(mutex, 5), Math.floor(now() - start));
  }`,
  "false 20|true 20",
);

prints(
  "another thread can get in before the woken one",
  `${MONITOR} let item = false;
  spawn(() => (mutex.lock(), cond.wait(mutex), print("woken", item), mutex.unlock()));
  sleep(1);
  spawn(() => (mutex.lock(), print("thief", item), (item = false), mutex.unlock()));
  mutex.lock(); item = true; cond.signal(); mutex.unlock();`,
  "thief true|woken false",
  { cores: [1] },
);

prints(
  "misuse is refused",
  `${MONITOR} print(code(() => cond.wait(mutex)), code(() => cond.timedWait(mutex, 1)), code(() => cond.wait()));
  const waiter = spawn(() => (mutex.lock(), cond.wait(mutex)));
  sleep(1);
  print(code(() => cond.destroy()));
  cond.signal();
  waiter.join();
  print(code(() => cond.destroy()), code(() => cond.signal()));`,
  "EPERM EPERM EINVAL|EBUSY|ok EINVAL",
);

prints(
  "a wait lets go of a recursive mutex wholly, and restores its depth",
  `const mutex = new Mutex({ recursive: true }); const cond = new Cond();
  mutex.lock(); mutex.lock();
  spawn(() => (mutex.lock(), cond.signal(), mutex.unlock()));
  cond.wait(mutex);
  print(...[1, 2, 3].map(() => code(() => mutex.unlock())));`,
  "ok ok EPERM",
);

prints(
  "a wait reports an owner that died meanwhile",
  `${MONITOR} mutex.lock();
  spawn(() => (mutex.lock(), cond.signal()));
  print(code(() => cond.wait(mutex)), code(() => mutex.unlock()));`,
  "EOWNERDEAD ok",
);

prints(
  "no signal is lost between the unlock and the sleep",
  `${MONITOR} let turn = 0;
  const play = (side) => spawn(() => {
    for (let round = 0; round < 100; round++) {
      mutex.lock();
      while (turn % 3 !== side) cond.wait(mutex);
      turn++;
      cond.broadcast();
      mutex.unlock();
    }
  });
  for (const thread of [0, 1, 2].map(play)) thread.join();
  print(turn);`,
  "300",
  { quantum: 0.05 },
);
