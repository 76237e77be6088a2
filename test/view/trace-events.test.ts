// The file for Perfetto.
import fc from "fast-check";
import { expect, test } from "vitest";
import { traceEventsOf } from "../../tools/view/trace-events.ts";
import { classic } from "../trace/record.ts";
import { nonsense, pingPong, recorded } from "./recordings.ts";

/** Each event has the name of its lane. */
function exported(recording) {
  const events = JSON.parse(traceEventsOf(recording)).traceEvents;
  const names = new Map(
    events.filter(({ name }) => name === "thread_name").map(({ tid, args }) => [tid, args.name]),
  );
  return events.map((event) => ({ ...event, lane: names.get(event.tid) }));
}

function overlapsIn(events) {
  const ends = new Map();
  return events.filter(({ ph, tid, ts, dur }) => {
    if (ph !== "X") return false;
    const overlaps = !(ts >= (ends.get(tid) ?? 0) && dur > 0);
    ends.set(tid, ts + dur);
    return overlaps;
  });
}

function arrowsIn(events) {
  const starts = new Map(events.filter(({ ph }) => ph === "s").map((start) => [start.id, start]));
  return events.filter(({ ph }) => ph === "f").map((end) => [starts.get(end.id), end]);
}

test("cores, threads, holds and inversions have lanes, in microseconds", () => {
  const events = exported(recorded(classic()));
  const slice = (lane, name) => events.find((event) => event.lane === lane && event.name === name);
  expect(slice("medium", "ready")).toBeDefined();
  expect(slice("core 0", "high")).toBeDefined();
  expect(slice("high", "blocked on table").dur / 1000).toBeCloseTo(38, 0);
  expect(slice("table", "low holds table").dur / 1000).toBeCloseTo(40, 0);
  expect(slice("suffered by high", "priority inversion").args).toMatchObject({
    holder: "low",
    lock: "table",
  });
});

test("a counter follows an inherited priority", () => {
  const events = exported(recorded(classic({ mutex: `protocol: "inherit"` })));
  const counter = events.filter(({ ph, lane }) => ph === "C" && lane === "low");
  expect(counter.map(({ args }) => args.priority)).toEqual([10, 30, 10]);
});

test("an arrow leads from the waker to the woken, and the end of a sleep has none", () => {
  const arrows = arrowsIn(exported(recorded(classic())));
  expect(arrows.map(([start, end]) => [start.lane, end.lane])).toEqual([["low", "high"]]);
});

test("on several cores no slices overlap, and both ends of each arrow are inside one", () => {
  const events = exported(recorded(`${pingPong(50)} spawn(() => work(1)).join();`, { cores: 4 }));
  expect(overlapsIn(events)).toEqual([]);
  const arrows = arrowsIn(events);
  expect(arrows.length).toBeGreaterThan(20);
  const isInside = ({ tid, ts }) =>
    events.some(
      (slice) => slice.cat === "running" && slice.tid === tid && slice.ts <= ts && ts < slice.ts + slice.dur,
    );
  expect(arrows.filter(([start, end]) => !(isInside(start) && isInside(end) && start.ts <= end.ts))).toEqual(
    [],
  );
});

test("no slices overlap even in nonsense", () => {
  const nests = (recording) => void expect(overlapsIn(exported(recording))).toEqual([]);
  fc.assert(fc.property(nonsense, nests), { seed: 2, numRuns: 100 });
});
