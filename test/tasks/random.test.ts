// Seeded random task sets, on the real kernel and in a separate model. TASK_SEEDS asks for more of them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildTimeline } from "../../base/timeline/build.ts";
import { within } from "../../base/timeline/timeline.ts";
import { declaredOrigin } from "../../base/trace/origin.ts";
import { simulate } from "./model.ts";
import { column, runTasks } from "./running.ts";

const SEEDS = Number(process.env.TASK_SEEDS ?? 10);
const UNTIL = 80;

const whole = (min, max) => fc.noBias(fc.integer({ min, max }));

function bodies(locks, depth) {
  const sections =
    depth === 0
      ? []
      : locks.map((lock) =>
          fc.tuple(
            fc.constant(lock),
            bodies(
              locks.filter((other) => other !== lock),
              depth - 1,
            ),
          ),
        );
  return fc.array(fc.oneof(whole(1, 3), ...sections), { minLength: 1, maxLength: 2 });
}

const drafts = fc.array(
  fc.record({
    period: fc.option(whole(12, 50), { freq: 6 }),
    deadlineInTenths: whole(5, 14),
    offset: whole(0, 8),
    rank: whole(0, 12),
    body: bodies(["Q", "V", "W"], 2),
  }),
  { minLength: 3, maxLength: 5 },
);

/** The hundredths keep deadlines apart, since no textbook says which of two equals goes first. */
/** Few random sets have chained blocking or a deadlock, so one of each is added. The first task is the least urgent. */
const staggered = (...list) =>
  list.map((body, offset) => ({
    period: 30 - offset,
    deadlineInTenths: 10 - 3 * offset,
    offset,
    rank: 0,
    body,
  }));
const CHAINED = staggered(
  [["Q", [5]]],
  [["V", [5]]],
  [
    ["Q", [1]],
    ["V", [1]],
  ],
);
const OPPOSED = staggered([["Q", [3, ["V", [1]]]]], [["V", [1, ["Q", [1]]]]]);

const SETS = [CHAINED, OPPOSED, ...fc.sample(fc.noBias(drafts), { seed: 1, numRuns: SEEDS })].map((set) => {
  const order = set.toSorted(
    (one, other) => (other.period ?? 40) + other.rank - (one.period ?? 40) - one.rank,
  );
  return set.map((task, index) => ({
    ...task,
    name: `t${index}`,
    deadline: Math.round(((task.period ?? 40) * task.deadlineInTenths) / 10) + (index + 1) / 100,
    priority: order.indexOf(task) + 1,
  }));
});

function deadlineMonotonic(set) {
  return set.map((task) => ({
    ...task,
    priority: set.filter(({ deadline }) => deadline >= task.deadline).length,
  }));
}

const spell = (body) =>
  body.map((part) => (typeof part === "number" ? part : `${part[0]}(${spell(part[1])})`)).join(" ");

function tableOf(set) {
  const rows = set.map(({ name, period, deadline, offset, priority, body }) =>
    [name, period, deadline, offset, priority, spell(body)].join(),
  );
  return ["name,period,deadline,offset,priority,body", ...rows].join("\n");
}

/** The most critical sections of less urgent threads that ran during any one job, by the kernel's trace. */
function mostBlockings(set, tasks, threads, sched) {
  const counts = set.flatMap(({ offset, period, priority, deadline }, index) =>
    tasks[index].finishes.map((to, job) => {
      const from = offset + job * (period ?? 0);
      const sections = threads.flatMap((other) => {
        const isLessUrgent = (run) =>
          sched === "edf"
            ? other.jobs.find(({ end }) => end > run.from).deadline > from + deadline + 1e-6
            : other.priority < priority;
        const runs = within(other.spans, { from: from + 1e-6, to: to - 1e-6 }).filter(
          (run) => run.state === "running" && isLessUrgent(run),
        );
        const holdsIn = (run) =>
          [...other.holds.values()].flatMap((list) =>
            within(list, { ...run, from: Math.max(run.from, from + 1e-6) }),
          );
        return runs.map((run) => `${other.name} ${Math.min(...holdsIn(run).map((hold) => hold.from))}`);
      });
      return new Set(sections).size;
    }),
  );
  return Math.max(...counts);
}

test.each([
  ["fixed", "none"],
  ["fixed", "inherit"],
  ["fixed", "ceiling"],
  ["fixed", "pcp"],
  ["edf", "none"],
  ["edf", "inherit"],
  ["edf", "ceiling"],
  ["edf", "pcp"],
])("--sched %s --protocol %s agrees with the model, job by job", (sched, protocol) => {
  const seen = { bounds: 0, misses: 0, blockings: 0, deadlocks: 0 };
  const hasCeilings = protocol === "ceiling" || protocol === "pcp";
  for (const set of sched === "edf" && hasCeilings ? SETS.map(deadlineMonotonic) : SETS) {
    const table = tableOf(set);
    const events = [];
    const onEvent = (event) => events.push(event);
    const { stdout, stderr, status } = runTasks(`--json --protocol ${protocol} --until ${UNTIL}`, {
      table,
      sched,
      onEvent,
    });
    const { tasks } = JSON.parse(stdout);
    const model = simulate(set, { protocol, sched, until: UNTIL });
    expect(column(tasks, "finishes"), table).toEqual(column(model.tasks, "finishes"));
    expect(stderr.includes("Deadlock"), table).toBe(model.isDeadlocked);
    expect(status, table).toBe(tasks.some(({ missed }) => missed > 0) ? 1 : 0);
    seen.misses += status;

    for (const { bound, worst, missed } of tasks.filter(({ bound }) => bound !== null)) {
      expect(worst, table).toBeLessThanOrEqual(bound);
      expect(missed, table).toBe(0);
      seen.bounds++;
    }
    if (model.isDeadlocked) {
      seen.deadlocks++;
      continue;
    }

    const timeline = buildTimeline(events, { origin: events.map(declaredOrigin).find(Boolean) });
    const threads = timeline.threads.slice(1);
    const none = { direct: 0, "push-through": 0, ceiling: 0, unbounded: 0 };
    const measured = threads.map(({ id }) =>
      Object.values(timeline.blocking.get(id) ?? none).map(Math.round),
    );
    expect(measured, table).toEqual(model.tasks.map(({ blocking }) => Object.values(blocking)));
    expect(
      threads.map(({ jobs }) => jobs.map(({ end }) => Math.round(end))),
      table,
    ).toEqual(column(tasks, "finishes"));
    expect(
      threads.map(({ jobs }) => jobs.filter(({ missed }) => missed).length),
      table,
    ).toEqual(column(tasks, "missed"));
    seen.blockings = Math.max(seen.blockings, mostBlockings(set, tasks, threads, sched));
  }
  if (hasCeilings) expect(seen.blockings).toBe(1);
  else expect(seen.blockings).toBeGreaterThan(1);
  expect(seen.deadlocks > 0).toBe(!hasCeilings);
  expect(seen.misses).toBeGreaterThan(0);
  if (protocol !== "none") expect(seen.bounds).toBeGreaterThan(SEEDS / 4);
});
