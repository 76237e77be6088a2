// Every lock in the library, with a core for each thread and with threads that must share.

import { counted, wrap } from "../../../base/text/layout.ts";
import { paint } from "../../common/colour.ts";
import { UsageError } from "../../common/command.ts";
import { type Column, formatTable } from "../../common/table.ts";
import { contend, type Outcome, type Scene } from "./contention.ts";
import type { Block, Experiment, Setup } from "./experiment.ts";
import { figure, lastOf } from "./figures.ts";
import { lockKindsFor } from "./lock-kinds.ts";
import { bar } from "./tables.ts";

type Sizes = "threads" | "hold" | "ms" | "long-hold" | "long-ms";
type Row = { lock: string; cores: number; threads: number; hold_us: number } & Outcome;

/** The room that a table needs besides its bars, and the least and most that those get. */
const TABLE_WIDTH = 53;
const BAR_WIDTHS = { least: 4, most: 30 };
const FEWEST_TURNS = 10;

function scenesOf({ sizes, cores }: Setup<Sizes>): Scene[] {
  const short = { holdMs: sizes.hold / 1000, restMs: sizes.hold / 2000 };
  const ownCores = [...new Set([1, 2, Math.ceil(cores / 4), cores])].filter((count) => count <= cores);
  // Where threads share a core, what matters is a holder that loses it. That takes several time slices to see.
  const shared = { ...short, ms: sizes["long-ms"] };
  const oneCore = { ...shared, cores: 1, holdMs: sizes["long-hold"] / 1000 };
  return [
    ...ownCores.map((count) => ({ ...short, cores: count, threads: count, ms: sizes.ms })),
    ...(cores > 1 ? [{ ...shared, cores: 2, threads: 8 }] : []),
    { ...oneCore, threads: 2 },
    { ...oneCore, threads: sizes.threads },
  ];
}

function rowsOf(rows: readonly Row[], { cores, threads }: Scene): Row[] {
  return rows.filter((row) => row.cores === cores && row.threads === threads);
}

function drawScene(scene: Scene, rows: readonly Row[], width: number): string[] {
  const most = Math.max(...rows.map((row) => row.turns_per_s));
  const barWidth = Math.min(width - TABLE_WIDTH, BAR_WIDTHS.most);
  const bars: Column<Row> = {
    heading: "",
    cell: (row) => bar(row.turns_per_s / most, barWidth),
    style: () => "cyan",
  };
  const isRoomy = barWidth >= BAR_WIDTHS.least;
  const column = (heading: string, cell: (row: Row) => string): Column<Row> => ({
    heading: isRoomy ? ` ${heading}` : heading,
    cell,
    numeric: true,
  });
  const columns: Column<Row>[] = [
    { heading: "lock", cell: (row) => row.lock },
    column("turns/s", (row) => figure(Math.round(row.turns_per_s))),
    ...(isRoomy ? [bars] : []),
    column("fair", (row) => row.fairness.toFixed(2)),
    column("passed", (row) => figure(row.passed)),
    column("wasted", (row) => `${Math.round(row.wasted_percent)}%`),
    column(" bus", (row) => row.bus_per_turn.toFixed(1)),
  ];
  const title = `${counted(scene.threads, "thread")} on ${counted(scene.cores, "core")}, holding the lock for ${figure(scene.holdMs * 1000)} µs`;
  return [...wrap(title, width).map((line) => paint("bold", line)), ...formatTable(columns, rows, width)];
}

function conclusions(rows: readonly Row[], scenes: readonly Scene[], cores: number): Block[] {
  const named = (scene: Scene, lock: string): Row =>
    rowsOf(rows, scene).filter((row) => row.lock === lock)[0];
  const traffic = scenes
    .filter((scene) => scene.cores > 1 && scene.threads === cores && scene.cores === cores)
    .map((scene) => {
      const [tas, ttas] = ["tas", "ttas"].map((lock) => figure(named(scene, lock).bus_per_turn));
      return `On ${cores} cores a turn costs ${tas} bus transactions with test-and-set, and ${ttas} with test-and-test-and-set.`;
    });
  const orderly = [...new Set(rows.map(({ lock }) => lock))].filter((lock) =>
    rows.every((row) => row.lock !== lock || row.passed < row.threads),
  );
  const speeds = [lastOf(scenes.slice(0, -1)), lastOf(scenes)].map((scene) => {
    const [spin, yields, block] = ["tas", "yield", "queue"].map((lock) =>
      figure(named(scene, lock).turns_per_s),
    );
    return `${scene.threads} threads get ${spin} turns a second by spinning, ${yields} by yielding and ${block} by blocking`;
  });
  return [
    ...traffic,
    `The locks that never let more pass than there were other threads: ${orderly.join(", ") || "none"}.`,
    `On one core, ${speeds.join("; ")}.`,
  ];
}

export const locks: Experiment<Sizes, Row> = {
  name: "locks",
  summary: "throughput, fairness, wasted CPU and bus traffic of every lock",
  sizes: (cores) => ({
    threads: { help: "the most threads on one core", usual: 64, least: 3, most: 200 },
    // After an unlock every spinner fetches the line again. The hold must outlast that, or no lock is ever quiet.
    hold: { help: "work inside the lock, in µs", usual: Math.max(50, 8 * cores), most: 100_000 },
    ms: { help: "a trial's length with a core for each thread", usual: cores > 16 ? 8 : 20, most: 100_000 },
    "long-hold": { help: "work inside the lock on one shared core, in µs", usual: 2000, most: 100_000 },
    "long-ms": { help: "a trial's length where threads share cores", usual: 100, most: 100_000 },
  }),
  coresWanted: 4,

  trials: (setup) =>
    scenesOf(setup).flatMap((scene) => {
      const { cores, threads, holdMs, ms } = scene;
      if (ms < FEWEST_TURNS * holdMs)
        throw new UsageError(
          `a trial of ${ms} ms is too short for a hold of ${figure(holdMs * 1000)} µs: it needs room for ${FEWEST_TURNS} turns`,
        );
      return Object.entries(lockKindsFor(threads)).map(([lock, create]) => () => ({
        lock,
        cores,
        threads,
        hold_us: holdMs * 1000,
        ...contend(create("lock"), scene),
      }));
    }),

  report(rows, setup, width) {
    const scenes = scenesOf(setup);
    return [
      "Each thread takes turn after turn: it locks, works, unlocks, and works a little more. Where threads share cores, much depends on who holds the lock when a time slice ends, so try another --seed too.",
      [
        ...wrap("1 if all threads had as many turns, and less if not (Jain's index)", width, "fair    "),
        ...wrap("the most turns that others took while one thread waited", width, "passed  "),
        ...wrap(
          "the share of the cores' time that went on spinning, switching and locking",
          width,
          "wasted  ",
        ),
        ...wrap("bus transactions for each turn", width, "bus     "),
      ],
      ...scenes.map((scene) => drawScene(scene, rowsOf(rows, scene), width)),
      ...conclusions(rows, scenes, setup.cores),
    ];
  },
};
