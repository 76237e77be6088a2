// Shows, again and again, how busy the cores are and which threads keep them so.
import {
  exit,
  now,
  read,
  Semaphore,
  STDIN,
  STDOUT,
  setPriority,
  setRawMode,
  spawn,
  terminal,
  write,
} from "sojourn";
import { truncate } from "../../base/text/width.ts";
import { paint } from "../common/colour.ts";
import { main, parseNumber, parseWhole } from "../common/command.ts";
import { writeLines } from "../common/input.ts";
import { type Row, readTable } from "../common/proc.ts";
import { type Column, formatTable } from "../common/table.ts";
import { THREAD_LEGEND, threadColumns } from "../common/thread-columns.ts";
import { ENTER_FULL_SCREEN, LEAVE_FULL_SCREEN, windowColumns } from "../common/window.ts";

/** A monitor that a hog could starve would fail just when it is needed. */
const TOP_PRIORITY = 63;
/** How often it looks at the window's size. The first picture comes after this long, too. */
const TICK_MS = 100;
const BAR_WIDTH = 20;

interface Sample {
  readonly time: number;
  /** Each core's busy share since the sample before. */
  readonly cores: number[];
  /** Each core's busy time since boot. */
  readonly busy: number[];
  /** Busiest first. Each has a further cell, `share`. */
  readonly threads: Row[];
  /** The interrupt lines, each with a `share` too. */
  readonly lines: Row[];
}

const isLive = terminal(STDIN) !== null && terminal(STDOUT) !== null;
const quit = new Semaphore(0, { name: "q" });

function percent(share: number): string {
  return (100 * share).toFixed(0).padStart(3);
}

function sampleAfter(previous: Sample): Sample {
  const rows = readTable("threads");
  const lines = readTable("interrupts");
  const busy = readTable("cores").map((core) => Number(core.busy));
  const time = now();
  const cores = busy.map((ms, index) =>
    Math.min(1, (ms - (previous.busy[index] ?? 0)) / (time - previous.time)),
  );
  const elapsed = time - previous.time;
  const threads = withShares(rows, previous.threads, "tid", elapsed);
  return { time, cores, busy, threads, lines: withShares(lines, previous.lines, "line", elapsed) };
}

/** Busiest first. `key` is the cell that tells the rows apart. */
function withShares(rows: Row[], previous: Row[], key: string, elapsed: number): Row[] {
  const before = new Map(previous.map((row) => [row[key], Number(row.time)]));
  const shared = rows.map((row): Row => {
    const used = Number(row.time) - (before.get(row[key]) ?? 0);
    return { ...row, share: String(Math.min(1, used / elapsed)) };
  });
  return shared.sort((first, second) => Number(second.share) - Number(first.share));
}

/** As many cells to a row as fit. They must be equally wide. */
function arrange(cells: string[], cellWidth: number, width: number): string[] {
  const across = Math.max(1, Math.floor((width + 2) / (cellWidth + 2)));
  const count = Math.ceil(cells.length / across);
  return Array.from({ length: count }, (_, row) => cells.slice(row * across, (row + 1) * across).join("  "));
}

/** The lines that have been served since the last picture: their share of a core, and worst latency since boot. */
function handlerLines(lines: Row[], width: number): string[] {
  const cells = lines
    .filter(({ share }) => Number(share) > 0)
    .map(
      ({ name, share, latency }) =>
        `${name.padEnd(15)} ${percent(Number(share))}% worst ${Number(latency).toFixed(3).padStart(7)} ms`,
    );
  return arrange(cells, cells[0]?.length ?? 0, width).map((line) => truncate(line, width));
}

/** Bars if there is room for them in `height` rows, and otherwise only the figures. */
function coreLines(cores: number[], width: number, height: number): string[] {
  const label = (index: number): string => String(index).padStart(String(cores.length - 1).length);
  const bars = cores.map((share, index) => {
    const filled = Math.round(share * BAR_WIDTH);
    const bar = paint("green", "#".repeat(filled)) + " ".repeat(BAR_WIDTH - filled);
    return `core ${label(index)} [${bar}] ${percent(share)}%`;
  });
  const barWidth = `core ${label(0)} [] 100%`.length + BAR_WIDTH;
  const withBars = arrange(bars, barWidth, width);
  if (withBars.length <= height && barWidth <= width) return withBars;
  const figures = cores.map((share, index) => `${label(index)}:${percent(share)}%`);
  return arrange(figures, figures[0].length, width).slice(0, height);
}

function picture({ time, cores, threads, lines }: Sample, width: number, height: number): string[] {
  const counts = ["running", "ready", "blocked"].map(
    (wanted) => `${threads.filter(({ state }) => state === wanted).length} ${wanted}`,
  );
  const heading = `up ${(time / 1000).toFixed(1)} s   threads: ${counts.join(", ")}${isLive ? "   q leaves" : ""}`;
  const above = [
    truncate(heading, width),
    ...coreLines(cores, width, Math.floor(height / 2)),
    ...handlerLines(lines, width).slice(0, Math.floor(height / 6)),
    "",
  ];
  const share: Column<Row> = { heading: "%CPU", numeric: true, cell: (row) => percent(Number(row.share)) };
  const shown = threads.slice(0, Math.max(0, height - above.length - 1));
  return [...above, ...formatTable(threadColumns(threads, [share]), shown, width, isLive)].slice(0, height);
}

function windowSize(): [columns: number, rows: number] {
  return [windowColumns(), terminal(STDOUT)?.rows ?? 0];
}

/** Overwrites the last picture without clearing the screen first, which would flicker. */
function draw(sample: Sample): void {
  const [columns, rows] = windowSize();
  // The last column and the last row stay free, so that nothing wraps or scrolls.
  const lines = picture(sample, columns - 1, rows - 1);
  write(STDOUT, `\x1b[H${lines.map((line) => `${line}\x1b[K\n`).join("")}\x1b[J`);
}

function takeOverTerminal(): void {
  setRawMode(true);
  write(STDOUT, `${ENTER_FULL_SCREEN}\x1b[H\x1b[?25l`);
  const watchKeys = (): void => {
    for (let key = read(STDIN, 1); key !== null && key.toLowerCase() !== "q"; ) key = read(STDIN, 1);
    quit.post();
  };
  spawn(watchKeys, { name: "keys" });
}

/** `last` stays in view. */
function leave(last?: Sample): never {
  if (isLive) write(STDOUT, `${LEAVE_FULL_SCREEN}\x1b[?25h`);
  if (isLive && last !== undefined) writeLines(picture(last, windowColumns() - 1, windowSize()[1] - 1));
  return exit(0);
}

function pause(ms: number): void {
  if (quit.timedWait(ms)) leave();
}

function monitor(count: number, delayMs: number): never {
  let sample = sampleAfter({ time: 0, cores: [], busy: [], threads: [], lines: [] });
  let size = windowSize().join();
  for (let shown = 0; shown < count; shown++) {
    const period = shown === 0 ? Math.min(TICK_MS, delayMs) : delayMs;
    const ticks = Math.ceil(period / TICK_MS);
    for (let tick = 0; tick < ticks; tick++) {
      pause(period / ticks);
      const drawnFor = size;
      size = windowSize().join();
      if (isLive && shown > 0 && size !== drawnFor) draw(sample);
    }
    sample = sampleAfter(sample);
    if (isLive) draw(sample);
    else writeLines([...(shown > 0 ? [""] : []), ...picture(sample, windowColumns(), Infinity)]);
  }
  return leave(sample);
}

main(
  {
    name: "top",
    summary:
      "Shows each core's use, and the share of a core that each interrupt line and\neach thread takes. \"worst\" is a line's longest latency. q or Ctrl-C leaves.",
    options: {
      count: { short: "n", value: "COUNT", help: "stop after COUNT pictures (without a terminal: 1)" },
      delay: { short: "d", value: "SECONDS", help: "the time between pictures (default 1)" },
    },
    notes: THREAD_LEGEND,
  },
  ({ options }) => {
    const unasked = isLive ? Infinity : 1;
    const count = options.count === undefined ? unasked : parseWhole(options.count, "the count", 1);
    const delayMs = 1000 * parseNumber(options.delay ?? "1", "the delay", 0.01, 3600);
    setPriority(TOP_PRIORITY);
    if (isLive) takeOverTerminal();
    return monitor(count, delayMs);
  },
);
