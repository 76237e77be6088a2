// The drawing in the terminal, and the figure for slides.
import fc from "fast-check";
import { expect, test } from "vitest";
import { widthOf } from "../../base/text/width.ts";
import { svgOf } from "../../tools/view/svg.ts";
import { drawRecording } from "../../tools/view/terminal.ts";
import { classic } from "../trace/record.ts";
import { nonsense, OPPOSITE_ORDER, pingPong, recorded, recordingOf } from "./recordings.ts";

const PLAIN = { width: 80, colour: false };

test("both name the threads, the lock and the inversion", () => {
  const recording = recorded(classic());
  for (const picture of [drawRecording(recording, PLAIN), svgOf(recording)]) {
    for (const words of [
      "run main.ts",
      "status 0",
      "medium",
      "holds table",
      "high lost 30",
      "blocked by priority inversion",
    ])
      expect(picture).toContain(words);
  }
  expect(drawRecording(recording, { width: 80, colour: true })).toContain("\x1b[32m█");
});

test("both mark a deadlock, once", () => {
  const recording = recorded(OPPOSITE_ORDER);
  expect(drawRecording(recording, PLAIN)).toMatch(/1 deadlock, at 3\.\d ms/);
  expect(svgOf(recording).match(/>deadlock</g)).toHaveLength(1);
});

test("a figure shows only its window, and explains only what it shows", () => {
  const figure = svgOf(recorded(classic({ mutex: `protocol: "inherit"` })), { from: 3, to: 8 });
  expect(figure).toContain("raised to 30");
  expect(figure).not.toContain("inversion");
  expect(figure).not.toContain(">main<");
});

test("a counterexample counts moves, shows the cores that were used, and claims no inversion", () => {
  const recording = { ...recorded(classic()), unit: "moves", cores: 64 };
  for (const picture of [drawRecording(recording, PLAIN), svgOf(recording)]) {
    expect(picture).toContain("moves");
    expect(picture).not.toMatch(/inversion|\bms\b|core 1/);
  }
});

test("idle cores share a row", () => {
  expect(svgOf({ ...recorded(classic()), cores: 16 })).toContain(">15 cores are idle<");
});

test("a figure stays small however many events there are", () => {
  const recording = recorded(pingPong(5000));
  expect(recording.events.length).toBeGreaterThan(20_000);
  expect(svgOf(recording)).toContain("switching rapidly");
  expect(svgOf(recording).length).toBeLessThan(60_000);
});

test("a full trace ends where it filled, and says so", () => {
  const recording = { ...recorded(classic()), lostEvents: 7, end: 9000 };
  expect(svgOf(recording)).toContain("no room for 7 more events");
  expect(drawRecording(recording, PLAIN)).toMatch(/a column is 0\.\d+ ms/);
});

test("the search for inversions gives up on an enormous chain of waits, and says so", () => {
  const events = [{ kind: "process", process: 1, parent: 0, name: "chain" }];
  for (let thread = 1; thread <= 5000; thread++) {
    events.push(
      { kind: "spawn", thread, process: 1, name: "link", priority: 1 },
      { kind: "acquire", thread, lock: thread },
      { kind: "block", thread, on: "mutex", object: thread - 1 },
    );
  }
  const recording = recordingOf(events.map((event, time) => ({ ...event, time, core: 0 })));
  expect(svgOf(recording)).toContain("since too many threads wait");
});

test("nonsense becomes neither an escape sequence nor markup", () => {
  const isText = (recording) => {
    const lines = drawRecording(recording, PLAIN).split("\n");
    expect(lines.filter((line) => /[\p{Cc}\p{Cs}\u202e]/u.test(line) || widthOf(line) > 80)).toEqual([]);
    expect(svgOf(recording).trim()).not.toMatch(/<img|<\/script|&[^#]|NaN|Infinity|[\p{Cc}\p{Cs}]/u);
  };
  fc.assert(fc.property(nonsense, isText), { seed: 1, numRuns: 100 });
  expect(drawRecording(recordingOf([]), PLAIN)).toContain("no threads");
  expect(svgOf(recordingOf([]), { from: 1e300, to: Number.NaN })).toContain("</svg>");
});
