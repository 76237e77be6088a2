// Releases, deadlines and misses in every kind of picture, and where each counts its times from.
import { expect, test } from "vitest";
import { History } from "../../tools/live/history.ts";
import { cleanEvents } from "../../tools/view/events.ts";
import { focusOn } from "../../tools/view/focus.ts";
import { originAt } from "../../tools/view/origins.ts";
import { runOf } from "../../tools/view/run.ts";
import { svgOf } from "../../tools/view/svg.ts";
import { drawRecording } from "../../tools/view/terminal.ts";
import { traceEventsOf } from "../../tools/view/trace-events.ts";
import { describeThread } from "../../tools/view/words.ts";
import { runProgram, runShell } from "../support/machine.ts";
import { classic, periodic, program } from "../trace/record.ts";
import { recorded, recordingOf } from "./recordings.ts";

const IDEAL = { clock: "ideal" };

test("the figure, the export and the page all show the jobs", () => {
  const recording = recorded(periodic(), IDEAL);
  const svg = svgOf(recording);
  const count = (sign) => svg.match(new RegExp(`class="${sign}" d="([^"]*)"`))[1].match(/M/g).length;
  expect(["release", "deadline", "miss"].map(count)).toEqual([3, 1, 1]);
  expect(svg).toContain("At 25 ms, main missed its deadline, and finished 2 ms late.");

  const instants = JSON.parse(traceEventsOf(recording)).traceEvents.filter(({ ph }) => ph === "i");
  expect(instants.map(({ cat, ts }) => `${cat} ${ts / 1000}`).join()).toBe(
    "release 10,deadline 15,release 20,miss 25,release 30,deadline 35",
  );

  const run = runOf(recording);
  expect(focusOn(run, run).highlights[0]).toMatchObject({
    name: "main misses a deadline",
    cursor: { time: 25 },
  });
  expect(describeThread(run, run.timeline.threads[0], 25, 0.1, 20)).toContain(
    "missed deadline at 5.000 ms: the job ended at 7.000 ms",
  );
});

test("the page counts from the start of each command, and from Pathfinder's own clock", () => {
  const events = [];
  const files = { "mine.ts": program(classic()) };
  runShell("sleep 60\n./mine.ts\npathfinder", { files, cores: 1, onEvent: (event) => events.push(event) });
  const past = new History();
  past.add({ events: cleanEvents(events), time: events.at(-1).time, cores: 1 });
  const { origins, timeline } = past.snapshot();
  const shown = (time) => Math.floor(time - originAt(origins, time));
  expect(shown(timeline.inversions[0].spans[0].from)).toBe(4);
  expect(timeline.resets.map(shown)).toEqual([1265]);
});

test("Pathfinder's log, `trace` and a saved run's pictures agree on the time", () => {
  const events = [];
  const argv = ["--protocol", "none"];
  const { stdout } = runProgram("pathfinder", { argv, onEvent: (event) => events.push(event) });
  expect(stdout).toContain("1150 ms  bc_dist   blocks");
  const loss = /At 1150(\.\d)? ms, bc_dist lost/;
  expect(runProgram("trace", { argv: ["pathfinder", ...argv] }).stdout).toMatch(loss);
  expect(drawRecording(recordingOf(events), { width: 200, colour: false })).toMatch(loss);
  expect(svgOf(recordingOf(events), { from: 1149, to: 1151 })).toMatch(loss);
});
