// What a page remembers, and what it chooses to show.
import { expect, test } from "vitest";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { History } from "../../tools/live/history.ts";
import { cleanEvents } from "../../tools/view/events.ts";
import { runShell } from "../support/machine.ts";
import { classic, program } from "../trace/record.ts";
import { pingPong, recorded } from "../view/recordings.ts";

function modelAfter(events) {
  const model = new ThreadModel();
  for (const event of events) model.add(event);
  return {
    threads: [...model.threads.values()].map(({ name, state, base, priority }) => [
      name,
      state,
      base,
      priority,
    ]),
    running: [0, 1].map((core) => model.cores.get(core)?.name),
    ready: model.ready.map(({ name }) => name),
    holds: [...model.holds.values()].map(({ name, thread }) => [name, thread]),
  };
}

function historyOf(events) {
  const past = new History();
  past.add({ events, time: events.at(-1).time, cores: 2 });
  return past;
}

test("old events are forgotten, and the picture stays right", () => {
  const source = `
    const kept = new Mutex({ name: "kept", protocol: "inherit" });
    kept.lock();
    new Semaphore(1, { name: "taken" }).wait();
    spawn(() => kept.lock(), { name: "waiter", priority: 40 });
    spawn(() => {}, { name: "starved", priority: 1, cpu: 0 });
    spawn(() => work(2000), { name: "hog", priority: 50, cpu: 0 });
    ${pingPong(12_000)} sleep(3000); kept.unlock();`;
  const events = cleanEvents(recorded(source, { cores: 2 }).events).slice(0, 65_000);
  expect(events).toHaveLength(65_000);
  const run = historyOf(events).snapshot();
  expect(run.events.length).toBeLessThan(41_000);
  expect(run.from).toBeGreaterThan(0);
  expect(modelAfter(run.events)).toEqual(modelAfter(events));
  const [main, waiter] = run.timeline.threads;
  expect([...main.raises.values(), ...main.holds.values()]).toEqual(
    Array(3).fill([{ from: run.from, to: run.to }]),
  );
  expect(waiter.spans).toEqual([{ from: run.from, to: run.to, state: "blocked", awaited: "kept" }]);
});

test("it follows a command while that runs, and then turns to the latest command's best part", () => {
  const events = [];
  const files = {
    "plain.ts": program(classic()),
    "mended.ts": program(classic({ mutex: `protocol: "inherit"` })),
  };
  runShell("./plain.ts\n./mended.ts", { files, cores: 1, onEvent: (event) => events.push(event) });
  const focusBefore = (index) => {
    const past = historyOf(cleanEvents(events.slice(0, index)));
    return past.focus(past.snapshot(), 1);
  };
  expect(focusBefore(events.findIndex(({ kind }) => kind === "release"))).toMatchObject({
    cursor: null,
    highlights: [],
  });
  const first = focusBefore(events.findIndex(({ name }) => name === "mended.ts"));
  expect(first.highlights.map(({ kind }) => kind)).toEqual(["inversion", "overview"]);
  expect(focusBefore(-1).highlights.map(({ name }) => name)).toEqual(["low is raised to 30", "Overview"]);
});
