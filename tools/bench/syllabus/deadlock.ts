// The verdicts of the programs on deadlock.
import type { Row, Verdict } from "./row.ts";

function row(program: string, variant: string, verdict: Verdict, maxStates: number): Row {
  return { program, argv: [variant], verdicts: [verdict], maxStates };
}

export const DEADLOCK: readonly Row[] = [
  row("two-locks", "opposite", "deadlock", 100),
  row("two-locks", "add-all", "deadlock", 100),
  row("two-locks", "ordered", "ok", 100),
  row("two-locks", "gate", "ok", 120),
  row("two-locks", "trylock", "livelock", 700),
  // Delays and time-outs make the livelock unlikely, but a schedule for it remains.
  row("two-locks", "backoff", "livelock", 1200),
  row("two-locks", "timedlock", "livelock", 1200),
  row("two-locks", "lock-free", "ok", 100),
  row("two-locks", "recover", "ok", 700),
  row("two-locks", "victim", "ok", 600),
  row("banker", "greedy", "deadlock", 200),
  row("banker", "safe", "ok", 200),
  row("claims", "graph", "ok", 150),
  row("claims", "scheduler", "deadlock", 200),
  { ...row("claims", "scheduler", "ok", 1500), options: { sched: "claims", cores: 2 } },
  row("detection", "cycle", "deadlock", 200),
  row("detection", "no-deadlock", "ok", 100),
  row("detection", "deadlock", "deadlock", 100),
  row("detection", "preempt", "ok", 150),
];
