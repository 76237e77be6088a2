// Interrupt handlers in the pictures of a recording.
import { expect, test } from "vitest";
import { timeWithin } from "../../base/timeline/timeline.ts";
import { runOf } from "../../tools/view/run.ts";
import { drawRecording } from "../../tools/view/terminal.ts";
import { traceEventsOf } from "../../tools/view/trace-events.ts";
import { run } from "../kernel/programs.ts";

function recordingOf(events, end = events.at(-1).time) {
  return { title: "main.ts", ending: "", unit: "ms", cores: 1, lostEvents: 0, events, end };
}

function record(body) {
  const events = [];
  run(body, { cores: 1, onEvent: (event) => events.push(event) });
  return recordingOf(events);
}

const NESTED = `control(open("/dev/radio"), { workUs: 5000, packets: 1 }); spawn(() => sleep(3), { priority: 40 }); work(3);`;

test("--trace has a complete event for each run of a handler, named after its line", () => {
  const { traceEvents } = JSON.parse(traceEventsOf(record(NESTED)));
  const [radio, alarm, ...rest] = traceEvents.filter(({ cat }) => cat === "interrupt");
  expect([radio, alarm, ...rest]).toMatchObject([
    { ph: "X", name: "radio" },
    { ph: "X", name: "alarm" },
  ]);
  expect(radio.dur / 1000).toBeCloseTo(5, 0);
  expect(alarm.ts).toBeGreaterThan(radio.ts);
  expect(alarm.ts + alarm.dur).toBeLessThan(radio.ts + radio.dur);
  expect(alarm.tid).not.toBe(radio.tid);
});

test("a handler's time is neither the thread's nor part of its turn on the core", () => {
  const { timeline, turns, to } = runOf(record(NESTED));
  const whole = { from: 0, to };
  const running = timeline.threads[0].spans.filter(({ state }) => state === "running");
  for (const list of [running, turns.get(0)]) expect(timeWithin(list, whole)).toBeCloseTo(3.2, 0);
});

test("handlers get rows once they take a hundredth of the time", () => {
  const drawn = (body) => drawRecording(record(body), { width: 80, colour: false });
  expect(drawn(NESTED)).toMatch(/^interrupt handlers on core 0\nradio +▓+▒+▓+\n> alarm +▓+$/m);
  expect(drawn("sleep(50);")).not.toMatch(/handler/);
});

test("events that do not pair up are drawn as far as they go", () => {
  const event = (kind, line, time) => ({ kind, line, name: `line ${line}`, time, core: 0 });
  const events = [
    { kind: "process", process: 1, parent: 0, name: "p", time: 0, core: 0 },
    { kind: "spawn", thread: 1, process: 1, name: "main", priority: 31, cpu: null, time: 0, core: 0 },
    ...[
      ["ended", 1],
      ["entered", 2],
      ["entered", 2],
      ["entered", 3],
      ["ended", 2],
      ["raised", 4],
      ["entered", 99],
    ].map(([kind, line], index) => event(kind, line, index + 1)),
  ];
  const lines = runOf(recordingOf(events, 10)).timeline.lines;
  expect(
    lines.map(({ runs, pending }) => [...runs, ...pending].map(({ from, to }) => `${from}-${to}`).join()),
  ).toEqual(["", "2-5", "4-10", "6-10"]);
});
