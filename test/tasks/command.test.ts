// `tasks`, against figures that are known from elsewhere: worked by hand, or from the definitions.
import { expect, test } from "vitest";
import { column, figures, runTasks } from "./running.ts";

const flat = (text) => text.replace(/\s+/g, " ");

test.each([
  ["none", [17, 10, 8, 16], [0, 0, 0, null]],
  ["inherit", [17, 16, 14, 13], [0, 4, 4, 6]],
  ["pcp", [17, 16, 14, 11], [0, 4, 4, 4]],
  ["ceiling", [17, 16, 14, 10], [0, 4, 4, 4]],
])("the four tasks under %s", (protocol, ends, blocking) => {
  for (const cores of [1, 4]) {
    const tasks = figures(`four --protocol ${protocol}`, { cores });
    expect(column(tasks, "finishes").flat()).toEqual(ends);
    expect(column(tasks, "blocking")).toEqual(blocking);
  }
});

test("the recurrence is shown step by step, and a run from the critical instant reaches its bounds", () => {
  const table = "name,T,C\na,7,3\nb,12,3\nc,20,5";
  const { stdout, status } = runTasks("", { table });
  expect(status).toBe(0);
  expect(flat(stdout)).toContain(
    "U = 3/7 + 3/12 + 5/20 = 0.929 The Liu and Layland bound for 3 tasks is 0.780. U is above it",
  );
  expect(flat(stdout)).toContain(
    "R = 5 + 0 + ceil(R/7)*3 + ceil(R/12)*3 R: 5, 11, 14, 17, 20, 20: within its deadline",
  );
  expect(figures("", { table }).flatMap(({ bound, worst }) => [bound, worst])).toEqual([3, 3, 6, 6, 20, 20]);
});

test("with a deadline beyond the period, a later job can be the worst", () => {
  const [, slow] = figures("", { table: "T,C,D\n70,26,70\n100,62,120" });
  expect(slow.finishes.map((end, job) => end - 100 * job)).toEqual([114, 102, 116, 104, 118, 106, 94]);
  expect(slow).toMatchObject({ bound: 118, worst: 118, missed: 0 });
});

test("fractions of a millisecond are exact", () => {
  const tasks = figures("--until 330", { table: "T,C\n1.1,0.3\n3.3,Q(1.1) 1.3" });
  expect(tasks).toMatchObject([
    { bound: 0.3, worst: 0.3, missed: 0 },
    { bound: 3.3, worst: 3.3, missed: 0 },
  ]);
});

test("the real clock adds a little, and the output says so", () => {
  const [d] = figures("four --protocol inherit", { clock: "real" }).slice(3);
  expect(d.finishes[0]).toBeGreaterThan(13);
  expect(flat(runTasks("four", { clock: "real" }).stdout)).toContain("With --clock ideal, it takes no time.");
  expect(runTasks("four").stdout).not.toContain("--clock");
});

test("rate-monotonic fails where edf succeeds, and a late job delays the next", () => {
  const fixed = runTasks("rm-edf");
  expect(fixed.status).toBe(1);
  expect(fixed.stdout).toContain("The first miss was slow's, at 9 ms.");
  expect(figures("rm-edf")[1]).toEqual({
    name: "slow",
    priority: 1,
    blocking: null,
    bound: null,
    worst: 10,
    missed: 1,
    finishes: [10, 17],
  });
  const edf = runTasks("rm-edf", { sched: "edf" });
  expect(edf).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("L = 12: 10 <= 12\nThe test passes"),
  });
});

test("the demand test fails at the first interval that is too full", () => {
  const { status, stdout } = runTasks("", { table: "T,C,D\n10,3,4\n20,3,5", sched: "edf" });
  expect(status).toBe(1);
  expect(stdout).toContain("  L = 4: 3 <= 4\n  L = 5: 6 > 5\nThe test fails.");
});

test("--compare shows chained blocking, and a deadlock that only the ceilings prevent", () => {
  expect(flat(runTasks("chained --compare").stdout)).toContain("high 10 ✗ 12 (-) ✗ 12 (-) 4 (7) 4 (7)");
  const { stdout, status } = runTasks("deadlock --compare");
  expect(status).toBe(1);
  expect(flat(stdout)).toMatch(/high 12 ✗ never \(-\) ✗ never \(-\) \d+ \(8\) \d+ \(8\)/);
  expect(stdout).toContain("inherit: Deadlock at 6 ms: high waits for low's A, and low waits for high's B.");
  expect(Object.keys(JSON.parse(runTasks("deadlock --compare --json").stdout))).toEqual([
    "none",
    "inherit",
    "ceiling",
    "pcp",
  ]);
});

test("Pathfinder's tasks miss in cycle 10, as the demo's do, and never with inheritance", () => {
  expect(flat(runTasks("pathfinder --until 2000").stdout)).toContain(
    "The first miss was bc_dist's, at 1250 ms.",
  );
  expect(figures("pathfinder --until 2000 --protocol inherit")[1]).toMatchObject({
    blocking: 20,
    bound: 30,
    missed: 0,
  });
});

test("a miss outside the picture comes with the options that show it", () => {
  const table = "name,T,C,offset\nfast,2,1,0\nlate,50,30,100";
  const [, options] = flat(runTasks("--until 300", { table }).stdout).match(
    /To see it: (--from \S+ --to \S+)/,
  );
  expect(runTasks(options, { table }).stdout).toMatch(/jobs .*✗/);
});

test("the picture shows a task as asleep between its jobs, even if its last unlock cost it the core", () => {
  const table = "name,T,offset,body\nhigh,8,1,Q(2)\nlow,10,0,Q(2)";
  expect(runTasks("--until 11 --to 12", { table }).stdout).toMatch(/^low +1 █+·+░*█+$/m);
});

test("it claims no bound under a policy that it cannot analyse", () => {
  expect(column(figures("rm-edf", { sched: "rr" }), "bound")).toEqual([null, null]);
});

test.each(["four", "chained --compare", "pathfinder --protocol pcp --until 900"])(
  "%s fits 80 columns",
  (words) => {
    expect(
      runTasks(words)
        .stdout.split("\n")
        .filter((line) => line.length > 80),
    ).toEqual([]);
  },
);

test.each([
  ["", "it needs one FILE"],
  [
    "absent.csv",
    "absent.csv: there is no such file in the machine's folders. The shipped sets are: chained,",
  ],
  ["docs", "docs: this is a directory"],
  ["four --protocol pip", "--protocol must be"],
  ["four --until 0", "--until must be a number"],
  ["four --json --to 5", "are for the timeline"],
  ["four --compare --protocol pcp", "leave out --protocol"],
])("tasks %s is refused", (words, message) => {
  expect(runTasks(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a bad table is refused with its line", () => {
  expect(runTasks("", { table: "T,C\n5,1\n5,x" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^tasks: -, line 3: the wcet is "x"/),
  });
});
