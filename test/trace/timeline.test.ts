// The model and its drawing, on traces of the real kernel.
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { widthOf } from "../../base/text/width.ts";
import { buildTimeline } from "../../base/timeline/build.ts";
import { Drawing } from "../../base/timeline/drawing.ts";
import { reportOn } from "../../base/timeline/report.ts";
import { classic, program, record } from "./record.ts";

const PLAIN = { width: 80, colour: false };
const named = (timeline, name) => timeline.threads.find((thread) => thread.name === name);
const lengths = (intervals) => intervals.map(({ from, to }) => Math.round(to - from));
const row = (lines, label) => lines.find((line) => line.startsWith(label));

describe("the model", () => {
  test("a thread's spans cover its life and say what it did", () => {
    const { timeline } = record(classic());
    for (const { spans, from, to } of timeline.threads)
      expect([...spans.map((span) => span.from), to]).toEqual([from, ...spans.map((span) => span.to)]);
    const long = named(timeline, "high").spans.filter(({ from, to }) => to - from > 1);
    expect(long.map(({ state }) => state)).toEqual(["asleep", "blocked", "running"]);
    expect(lengths(long)).toEqual([2, 38, 5]);
    expect(long[1].awaited).toBe("table");
  });

  test("it keeps holds and inherited priorities", () => {
    const low = named(record(classic({ mutex: 'protocol: "inherit"' })).timeline, "low");
    expect([...low.holds.values()].map(lengths)).toEqual([[10]]);
    expect([...low.raises.keys()]).toEqual([30]);
    expect(lengths(low.raises.get(30))).toEqual([8]);
    expect(low.priority).toBe(10);
  });

  test("a new base priority is no raise, and the one held longest is the thread's", () => {
    const [main] = record("setPriority(50); work(9); setPriority(5); work(1);").timeline.threads;
    expect([main.priority, main.raises.size]).toEqual([50, 0]);
  });

  test("it keeps a root's descendants and no other process", () => {
    const files = {
      "child.ts": program('waitProcess(spawnProcess("leaf.ts"));'),
      "leaf.ts": "",
      "other.ts": "",
    };
    const { events } = record('spawnProcess("other.ts"); waitProcess(spawnProcess("child.ts"));', { files });
    const { processNames, threads } = buildTimeline(events, { roots: [3] });
    expect([...processNames.values()]).toEqual(["child.ts", "leaf.ts"]);
    expect(threads).toHaveLength(2);
    expect(threads[0].from).toBeLessThan(0.1);
  });
});

describe("the drawing", () => {
  test("it shows an inversion, the holder, and a legend of what is used", () => {
    const lines = reportOn(record(classic()).timeline, PLAIN);
    expect(row(lines, "high")).toMatch(/^high +30 .*x+!+ waits for table !+x+█+/);
    expect(row(lines, "low")).toMatch(/█+▄?░{30,}▄?█+/);
    expect(row(lines, "  holds table")).toMatch(/═{5}/);
    expect(lines.join(" ")).toMatch(/high lost 30(\.\d)? ms waiting for table: it needed low/);
    expect(lines.join(" ")).not.toMatch(/raised|watchdog/);
  });

  test("it fits every width, and colour changes nothing else", () => {
    const names = `for (const name of ["火星探査機の気象観測", "a".repeat(150) + 7])
      spawn(() => { const own = new Mutex({ name }); own.lock(); markTrace(name); work(3); }, { name });`;
    const { timeline } = record(classic() + names);
    for (let width = 40; width <= 200; width++) {
      const lines = reportOn(timeline, { width, colour: false });
      expect(Math.max(...lines.map(widthOf))).toBe(width);
      expect(row(lines, "aaa")).toContain("…7");
      expect(reportOn(timeline, { width, colour: true }).map(stripVTControlCharacters)).toEqual(lines);
    }
  });

  test("brief events show even when a column covers minutes", () => {
    const cases = [
      [classic(), "high", "!"],
      [classic({ mutex: 'protocol: "inherit"' }), "high", "x"],
      [classic({ mutex: 'protocol: "inherit"' }), "  raised to 30", "▲"],
      [classic(), "medium", "▄"],
      [classic({ medium: 0, high: "lock.lock(); work(500);" }), "high", "x"],
    ];
    for (const [body, label, glyph] of cases) {
      const { timeline } = record(`sleep(250_000); ${body} sleep(300_000);`);
      expect(row(new Drawing(timeline, PLAIN).lines(), label)).toContain(glyph);
    }
  });

  test("ticks stand over the times that they name", () => {
    const { timeline } = record("sleep(60); work(20); sleep(30);");
    const [numbers, ruler, main] = new Drawing(timeline, { ...PLAIN, window: { from: 40, to: 100 } }).lines();
    const column = numbers.indexOf("60");
    expect(ruler[column]).toBe("┬");
    expect(main.search(/[▄█]/)).toBe(column);
  });

  test("of many threads it keeps an inversion's and the busiest, and says what is missing", () => {
    const crowd =
      "for (let n = 0; n < 200; n++) spawn(() => work(n === 77 ? 9 : 0.01), { name: 'w' + n, priority: 1 });";
    const { events } = record(crowd + classic());
    const lines = new Drawing(buildTimeline(events, { lost: 12 }), { ...PLAIN, mostThreads: 4 }).lines();
    expect(lines.flatMap((line) => /^(\w+) +\d+ [^\d]/.exec(line)?.[1] ?? [])).toEqual([
      "high",
      "medium",
      "low",
      "w77",
    ]);
    expect(lines.join(" ")).toMatch(/Not shown: 200 less busy threads; .* 12 more events/);
  });

  test("many mutexes share a row", () => {
    const { timeline } = record("for (let n = 0; n < 9; n++) { new Mutex().lock(); work(1); }");
    expect(row(new Drawing(timeline, PLAIN).lines(), "  holds 7 more")).toContain("═");
  });

  test("a frame of an animation is the start of the whole", () => {
    const drawing = new Drawing(record(classic()).timeline, PLAIN);
    const [part, whole] = [drawing.lines(20), drawing.lines()];
    expect(part).toHaveLength(whole.length);
    expect(part).not.toEqual(whole);
    expect(part.every((line, index) => whole[index].startsWith(line))).toBe(true);
  });
});
