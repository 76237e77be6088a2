// Each experiment shows the textbook's result. The margins are wide, so that a kernel's step counts may change.
import { beforeAll, describe, expect, test } from "vitest";
import { root } from "../support/machine.ts";
import { figures, growth } from "./measuring.ts";

describe("locks", () => {
  let rows = [];
  const on = (cores, threads) =>
    Object.fromEntries(
      rows.filter((row) => row.cores === cores && row.threads === threads).map((row) => [row.lock, row]),
    );
  beforeAll(() => {
    rows = figures("locks --ms 8 --long-ms 50", { directory: root });
  });

  test("every lock is tried, and Peterson's only with two threads", () => {
    const others = ["tas", "ttas", "cas", "ticket", "yield", "queue", "two-phase", "mutex"];
    expect(Object.keys(on(2, 2))).toEqual(["peterson", ...others]);
    expect(Object.keys(on(4, 4))).toEqual(others);
  });

  test("test-and-test-and-set makes less traffic than test-and-set, and one core makes none", () => {
    const { tas, ttas } = on(4, 4);
    expect(ttas.bus_per_turn).toBeGreaterThan(1);
    expect(ttas.bus_per_turn).toBeLessThan(tas.bus_per_turn / 2);
    expect(on(1, 1).tas.bus_per_turn).toBeLessThan(0.1);
  });

  test("ticket and queue locks serve in order, and test-and-set does not", () => {
    const { ticket, queue, tas } = on(4, 4);
    expect([ticket.passed, queue.passed]).toEqual([3, 3]);
    expect(Math.min(ticket.fairness, queue.fairness)).toBeGreaterThan(0.99);
    expect(tas.passed).toBeGreaterThan(4);
  });

  test("with a core each, spinning is faster than blocking, and wastes more", () => {
    const { ticket, queue } = on(4, 4);
    expect(ticket.turns_per_s).toBeGreaterThan(queue.turns_per_s);
    expect(ticket.wasted_percent).toBeGreaterThan(2 * queue.wasted_percent);
  });

  test("on one core yielding beats spinning, and blocking beats yielding when threads are many", () => {
    const [few, many] = [on(1, 2), on(1, 64)];
    expect(few.yield.turns_per_s).toBeGreaterThan(1.3 * few.tas.turns_per_s);
    expect(many.yield.turns_per_s).toBeGreaterThan(2 * many.tas.turns_per_s);
    expect(many.queue.turns_per_s).toBeGreaterThan(many.yield.turns_per_s);
    expect(many.queue.wasted_percent).toBeLessThan(many.yield.wasted_percent);
  });
});

test("two-phase stays within about twice the better of spinning and blocking", () => {
  const rows = figures("two-phase --rounds 60 --longest 512");
  const [shortest, longest] = [rows[0], rows.at(-1)];
  expect(shortest.spin_us).toBeLessThan(shortest.block_us / 2);
  expect(longest.spin_us / longest.hold_us).toBeCloseTo(1, 0);
  expect(longest.block_us).toBeLessThan(longest.spin_us / 4);
  expect(shortest.two_phase_us).toBeLessThan(1.3 * shortest.spin_us);
  expect(longest.two_phase_us).toBeGreaterThan(1.6 * longest.block_us);
  for (const row of rows) expect(row.two_phase_us).toBeLessThan(2.4 * Math.min(row.spin_us, row.block_us));
});

test("a locked counter slows down with each core, and a sloppy one scales", () => {
  const rows = figures("counters --ms 10");
  expect(rows.map((row) => row.cores)).toEqual([1, 2, 3, 4]);
  // Not only each thread: all of them together get less done.
  const totals = rows.map((row) => ({ us: row.locked_us / row.cores }));
  expect(Math.min(...growth(totals, "us"))).toBeGreaterThan(1.1);
  expect(rows[3].sloppy_us).toBeLessThan(1.05 * rows[0].sloppy_us);
  expect(rows[3].sloppy_bus).toBeGreaterThan(0);
  expect(rows[3].sloppy_bus).toBeLessThan(rows[3].locked_bus / 100);
});

test("built from mutexes, not even a sloppy counter scales", () => {
  const rows = figures("counters --ms 2 --lock mutex");
  expect(rows[3].sloppy_us).toBeGreaterThan(3 * rows[0].sloppy_us);
});

test("a higher threshold is faster and less accurate", () => {
  const rows = figures("threshold --ms 6");
  expect(rows.map((row) => row.threshold)).toEqual([1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024]);
  expect(Math.max(...growth(rows, "increment_us"))).toBeLessThan(1.02);
  expect(rows[0].increment_us).toBeGreaterThan(5 * rows.at(-1).increment_us);
  expect(rows[0].worst_lag).toBe(0);
  expect(Math.min(...growth(rows.slice(1), "mean_lag"))).toBeGreaterThan(1);
  for (const row of rows) expect(row.worst_lag).toBeLessThanOrEqual(4 * (row.threshold - 1));
});

test("the hash table is far ahead of the list, unless it has one bucket", () => {
  const rows = figures("inserts --inserts 2500");
  expect(rows.map((row) => row.inserts)).toEqual([500, 1000, 1500, 2000, 2500]);
  for (const row of rows) expect(row.list_ms).toBeGreaterThan(4 * row.hash_ms);
  expect(rows[4].list_ms / rows[0].list_ms).toBeCloseTo(5, 0);
  const [{ list_ms, hash_ms }] = figures("inserts --inserts 1000 --buckets 1");
  expect(list_ms / hash_ms).toBeCloseTo(1, 0);
});

test("hand-over-hand loses to one lock, and a lock for every few nodes beats both", () => {
  const [coarse, handOverHand, ...hybrids] = figures("lists --nodes 256 --lookups 25");
  const best = Math.min(...hybrids.map((row) => row.ms));
  expect(handOverHand.ms).toBeGreaterThan(2 * coarse.ms);
  expect(best).toBeLessThan(coarse.ms / 1.5);
  expect(hybrids[0].ms).toBeGreaterThan(2 * coarse.ms);
  expect(hybrids.at(-1).ms / coarse.ms).toBeCloseTo(1, 0);
});

test("a central barrier grows with the cores and a tree with their logarithm, so the tree wins in the end", () => {
  const rows = figures("barriers --rounds 8", { cores: 64 });
  const at = (cores) => rows.find((row) => row.cores === cores);
  expect(at(4).central_us).toBeLessThan(at(4).tree_us);
  expect(at(64).tree_us).toBeLessThan(at(64).central_us / 1.3);
  expect(at(64).central_us).toBeGreaterThan(3 * at(16).central_us);
  expect(at(64).tree_us).toBeLessThan(2 * at(16).tree_us);
});
