import { describe, expect, test } from "vitest";
import { prints, program, run } from "./programs.ts";

describe.each([1, 4])("with --cores %i", (cores) => {
  test("the report says who waits for what, held by whom, at which line", () => {
    const { outcome, status, stdout, stderr } = run(
      `const forks = ["red", "green", "blue"].map((name) => new Mutex({ name, protocol: "inherit" }));
      ["Ada", "Bob", "Cyd"].forEach((name, seat) => spawn(() => {
        forks[seat].lock();
        sleep(1);
        forks[(seat + 1) % 3].lock();
      }, { name }));`,
      { cores },
    );
    expect({ outcome, status, stdout }).toEqual({ outcome: "deadlock", status: 3, stdout: "" });
    expect(stderr).toMatch(/Ada .*waits for mutex "green", held by Bob\n.*main\.ts:5/);
    expect(stderr).toMatch(/Bob .*waits for mutex "blue", held by Cyd\n.*main\.ts:5/);
    expect(stderr).toMatch(/Cyd .*waits for mutex "red", held by Ada\n.*main\.ts:5/);
    expect(stderr).toMatch(/Ada -> .*Bob -> .*Cyd -> .*Ada/);
    expect(stderr).not.toMatch(/kernel\/|userland\//);
  });

  test.each([
    [`new Semaphore(0, { name: "empty" }).wait();`, /main waits for semaphore "empty"/],
    [`const lock = new Mutex(); lock.lock(); new Cond({ name: "full" }).wait(lock);`, /cond "full"/],
    [`spawn(() => park(), { name: "sleeper" }).join();`, /main waits for sleeper.*sleeper is parked/s],
    ["spawn(() => sleep(20)); park();", /main is parked/],
    ["read(pipe()[0]);", /main waits for pipe/],
    [`write(pipe()[1], "x".repeat(1e5));`, /main waits for pipe/],
  ])("%s is a deadlock", (body, report) => {
    const { outcome, stderr } = run(`\n${body}`, { cores });
    expect(outcome).toBe("deadlock");
    expect(stderr).toMatch(report);
    expect(stderr).toContain("main.ts:2");
  });
});

test("a report on a crowd stays short", () => {
  const { stderr } = run("for (let count = 0; count < 200; count++) spawn(() => park());");
  expect(stderr).toMatch(/and \d+ more/);
  expect(stderr.split("\n").length).toBeLessThan(100);
});

prints(
  "a cycle that a time-out will break is none",
  `const [a, b] = [new Mutex(), new Mutex()];
  a.lock();
  spawn(() => (b.lock(), a.lock(), print("through")));
  sleep(1);
  print(b.timedLock(1000));
  a.unlock();`,
  "false|through",
);

prints(
  "a cycle that a sleeper will break by killing is none",
  `const pair = [1, 0].map((other) => spawn(() => (sleep(1), print(code(() => pair[other].join())))));
  sleep(100);
  pair[0].kill();`,
  "ECANCELED",
);

test.each(["park();", "read(pipe()[0]);"])("a child stuck in %s is ended, and its parent goes on", (body) => {
  const files = { "child.ts": program(body) };
  const report = run(`print(waitProcess(spawnProcess("child.ts")));`, { files });
  expect(report).toMatchObject({ status: 0, stdout: "{ reason: 'deadlock', status: 3 }\n" });
  expect(report.stderr).toContain("child.ts:1");
});
