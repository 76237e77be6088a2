import { prints } from "../kernel/programs.ts";

/** `on` moves the thread, so that no system call falls between two readings of the count. */
const COUNTING = `const word = new Atomic(0); const counts = [];
  const on = (core, action) => {
    setAffinity(core); work(1);
    const [before, start] = [busTransactions(), now()];
    action();
    counts.push(busTransactions() - before + (now() - start > 0.003 ? " slow" : ""));
  };`;

prints(
  "a read needs a copy of the line, and a write the only copy",
  `${COUNTING}
  on(0, () => word.store(1)); on(0, () => word.load());
  on(1, () => word.load()); on(1, () => word.load()); on(0, () => word.load());
  on(1, () => word.compareAndSwap(7, 8)); on(1, () => word.store(2)); on(0, () => word.load());
  print(counts.join());`,
  "0,0,1 slow,0,0,1 slow,0,1 slow",
  { cores: [2] },
);
