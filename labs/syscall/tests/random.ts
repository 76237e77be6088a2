// A random tree of processes, whose counts are held against a model of the handout's rules.

import { between, call, expectEqual, joinAll, pick, settle, spawnMany, times } from "sojourn:test";
import {
  killProcess,
  open,
  pollProcess,
  SysError,
  sleep,
  spawn,
  spawnProcess,
  waitProcess,
  writeFile,
} from "sojourn";
import { expectCount, HARMLESS } from "./counting.ts";

/** With no arguments, those after the harmless ones fail. No program below makes any of them by itself. */
const NAMES = [
  ...HARMLESS,
  "yield",
  "coreCount",
  "setPriority",
  "mutexLock",
  "semaphorePost",
  "stat",
  "unpark",
];

type Counts = Record<string, number>;

/** What one process does. It waits for `children`, leaves `orphans` behind, and exits with the count `asked` for. */
interface Plan {
  readonly calls: Counts;
  readonly children: Plan[];
  readonly orphans: Plan[];
  readonly asked: readonly [name: string, scope: string];
  readonly lingers?: boolean;
}

const FOLLOWER = "/tmp/follower.ts";
const FOLLOWER_TEXT = `import { argv, exit, sleep, spawn, spawnProcess, waitProcess } from "sojourn";
import { trap } from "sojourn:cpu";
const { calls, children, orphans, asked, lingers } = JSON.parse(argv[0]);
const start = (plan) => spawnProcess("${FOLLOWER}", [JSON.stringify(plan)]);
spawn(() => {
  for (const name in calls) for (let count = 0; count < calls[name]; count++) trap(name);
}).join();
orphans.forEach(start);
for (const id of children.map(start)) waitProcess(id);
sleep(lingers ? 1e6 : 1);
exit(trap("callCount", ...asked) % 256);
`;

function randomPlan(depth: number): Plan {
  return {
    calls: Object.fromEntries(times(3, () => [pick(NAMES), between(1, 9)])),
    children: depth > 0 ? times(between(1, 2), () => randomPlan(between(0, depth - 1))) : [],
    orphans: depth > 0 ? times(between(0, 1), () => randomPlan(0)) : [],
    asked: [pick(NAMES), pick(["self", "children"])],
  };
}

function countIn(plan: Plan, name: string, scope: string): number {
  if (scope === "self") return plan.calls[name] ?? 0;
  return plan.children.reduce((sum, child) => sum + totalOf(child, name), 0);
}

function totalOf(plan: Plan, name: string): number {
  // A process's last call counts too, though it never returns.
  const exits = name === "exit" && !plan.lingers ? 1 : 0;
  return exits + countIn(plan, name, "self") + countIn(plan, name, "children");
}

/** Whether the call succeeds does not matter. */
function attempt(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof SysError)) throw error;
  }
}

export function randomProcesses(): void {
  writeFile(FOLLOWER, FOLLOWER_TEXT);
  const stderr = open("/dev/null", "write");
  const own: Plan = { calls: {}, children: [], orphans: [], asked: ["", ""] };
  const start = (plan: Plan): number => spawnProcess(FOLLOWER, [JSON.stringify(plan)], { stderr });
  const compare = (when: string): void => {
    for (const name of [...NAMES, "exit"])
      for (const scope of ["self", "children"]) expectCount(name, scope, countIn(own, name, scope), when);
  };
  const collect = (how: string, plan: Plan, wait: (id: number) => unknown): void => {
    const id = start(plan);
    wait(id);
    own.children.push(plan);
    attempt(() => waitProcess(id));
    compare(`after ${how}, and a second wait for it has failed`);
  };

  for (let round = 0; round < 3; round++) {
    const [name, count] = [pick(NAMES), pick([1, 7, 300])];
    times(count, () => attempt(() => call(name)));
    own.calls[name] = countIn(own, name, "self") + count;

    const plan = randomPlan(round + 1);
    collect("a child with descendants has been waited for", plan, (id) => {
      const what = `callCount("${plan.asked.join('", "')}") in a child`;
      expectEqual(what, waitProcess(id).status, countIn(plan, ...plan.asked) % 256);
    });
  }
  collect("a child has been collected by pollProcess", randomPlan(1), (id) => {
    while (pollProcess(id) === null) sleep(5);
  });
  collect("a child has been killed and waited for", { ...randomPlan(1), lingers: true }, (id) => {
    sleep(500);
    killProcess(id);
    waitProcess(id);
  });
  collect("two threads have waited for one child together", randomPlan(1), (id) =>
    joinAll(spawnMany("parent", 2, () => attempt(() => waitProcess(id)))),
  );
  start(randomPlan(1));
  sleep(500);
  compare("after a child has ended that nobody waits for");

  const parked = spawn(() => call("park"));
  settle();
  expectCount("park", "self", 1, "while another thread is still in that call");
  parked.kill();
}
