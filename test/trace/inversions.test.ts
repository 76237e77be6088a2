// What counts as a priority inversion, on traces of the real kernel.
import { expect, test } from "vitest";
import { classic, record } from "./record.ts";

const found = (body, options = {}) =>
  record(body, options).timeline.inversions.map(
    ({ waiter, holder, lock, ms }) => `${waiter} ${holder} ${lock} ${Math.round(ms)}`,
  );

test("only the time that the holder is kept off the core counts", () => {
  expect(found(classic())).toEqual(["high low table 30"]);
});

test.each(['protocol: "inherit"', "ceiling: 30"])("there is none with %s", (mutex) => {
  expect(found(classic({ mutex }))).toEqual([]);
});

test("a loss of under 1 ms is left out", () => {
  expect(found(classic({ medium: 0.7 }))).toEqual([]);
  expect(found(classic({ medium: 1.2 }))).toEqual(["high low table 1"]);
});

test("a thread that is as urgent as the waiter causes none", () => {
  expect(found(classic({ mediumOptions: "...{ priority: 30 }" }))).toEqual([]);
});

test("a holder that sleeps is not kept off a core", () => {
  expect(found(classic().replace("work(10)", "sleep(50)"))).toEqual([]);
});

test("a time-out ends the loss", () => {
  expect(found(classic({ high: "lock.timedLock(12);" }))).toEqual(["high low table 10"]);
});

test("a spare core prevents it, unless affinity keeps the holder from that core", () => {
  expect(found(classic(), { cores: 2 })).toEqual([]);
  const pinned = classic({ lowOptions: "cpu: 1", mediumOptions: "cpu: 1" });
  expect(found(pinned, { cores: 4 })).toEqual(["high low table 30"]);
});

test("on two cores it lasts while both are taken", () => {
  const second = `spawn(() => { sleep(4); work(12); }, { priority: 20 });`;
  expect(found(classic() + second, { cores: 2 })).toEqual(["high low table 12"]);
});

test("the holder is the thread at the end of the chain", () => {
  const chain = `
    const outer = new Mutex({ name: "outer" });
    ${classic({ high: "outer.lock(); outer.unlock();" })}
    spawn(() => { sleep(1); outer.lock(); lock.lock(); lock.unlock(); outer.unlock(); }, { name: "link", priority: 15 });`;
  expect(found(chain)).toEqual(["high low outer 30"]);
});

test("a cycle of waits has no holder to blame", () => {
  const { report, timeline } = record(`
    const [a, b] = [new Mutex(), new Mutex()];
    spawn(() => { a.lock(); sleep(1); b.lock(); });
    spawn(() => { b.lock(); sleep(1); a.lock(); });
    spawn(() => work(20), { priority: 1 });`);
  expect(report.outcome).toBe("deadlock");
  expect(timeline.inversions).toEqual([]);
});

test("a wait that is still open when the trace ends is reported", () => {
  expect(found(classic({ medium: 500 }), { maxTime: 100 })).toEqual([
    expect.stringMatching(/^high low table \d\d$/),
  ]);
});

test("the end of the holder's own time slice is no part of it", () => {
  const [{ spans }] = record(classic()).timeline.inversions;
  expect(spans.at(-1).to).toBeLessThan(35);
});
