// Recordings for the viewers' tests: of real runs, and of nonsense.
import fc from "fast-check";
import { record } from "../trace/record.ts";

export function recordingOf(events, rest = {}) {
  const end = events.at(-1)?.time ?? 0;
  const about = { title: "run main.ts", ending: "It exited with status 0.", text: "" };
  return { ...about, cores: 1, events, lostEvents: 0, end, unit: "ms", ...rest };
}

/** As it comes back from a file, where an endless deadline has become null. */
export function recorded(body, options = {}) {
  const { events, report } = record(body, options);
  const rest = { cores: options.cores ?? 1, end: report.timeMs, text: report.stdout + report.stderr };
  return recordingOf(JSON.parse(JSON.stringify(events)), rest);
}

export const OPPOSITE_ORDER = `
  const [left, right] = [new Mutex({ name: "left" }), new Mutex({ name: "right" })];
  spawn(() => { left.lock(); sleep(2); right.lock(); }, { name: "ann" });
  spawn(() => { right.lock(); sleep(3); left.lock(); }, { name: "bob" });
`;

export function pingPong(rounds) {
  return `
    const [ping, pong] = [new Semaphore(0), new Semaphore(0)];
    spawn(() => { for (let i = 0; i < ${rounds}; i++) { ping.post(); pong.wait(); } }, { name: "ping" });
    spawn(() => { for (let i = 0; i < ${rounds}; i++) { ping.wait(); pong.post(); } }, { name: "pong" });
  `;
}

export const AWKWARD_NAME = `</script><img src=x>&"\x1b[31m\x9b\u202e\ud800`;

const KINDS =
  "process spawn spawn ready run run idle block block give-up exit priority affinity acquire acquire";
const small = fc.integer({ min: 0, max: 3 });
const odd = fc.constantFrom(null, undefined, -1, 0.5, 1e300, Number.NaN, Infinity, "constructor", {}, []);
const mostly = (usual) => fc.oneof({ arbitrary: usual, weight: 25 }, odd);
const name = mostly(fc.constantFrom("a", "", AWKWARD_NAME, "語".repeat(500)));
const numbers =
  "thread process parent core priority base effective object lock cpu deadline own due value wanted".split(
    " ",
  );
const event = fc.record({
  ...Object.fromEntries(numbers.map((field) => [field, mostly(small)])),
  kind: mostly(
    fc.constantFrom(
      ...`${KINDS} release deadline deadline create take post cycle deadlock reset mark novel`.split(" "),
    ),
  ),
  time: mostly(fc.double({ min: 0, max: 3, noNaN: true })),
  on: mostly(fc.constantFrom("mutex", "mutex", "join", "cond", "semaphore", "sleep", AWKWARD_NAME)),
  threads: mostly(fc.array(small)),
  name,
  text: name,
});

/** Times mostly go forwards, and there is a process, so that there is something to draw. */
export const nonsense = fc
  .tuple(
    fc.array(mostly(event), { maxLength: 150, size: "max" }),
    fc.constantFrom("ms", "moves"),
    mostly(small),
  )
  .map(([events, unit, end]) => {
    const timed = events.map((one, index) =>
      typeof one?.time === "number" ? { ...one, time: one.time + index } : one,
    );
    const first = { kind: "process", process: 1, parent: 0, name: AWKWARD_NAME, time: 0, core: 0 };
    return recordingOf([first, ...timed], {
      unit,
      end,
      cores: 64,
      title: AWKWARD_NAME,
      ending: AWKWARD_NAME,
    });
  });

/** A deadlock among threads and mutexes whose names begin alike. */
export const LOOKALIKES = OPPOSITE_ORDER.replace('"ann"', '"transfer_worker_one"')
  .replace('"bob"', '"transfer_worker_two"')
  .replace(/"(left|right)"/g, '"the_account_on_the_$1"');
