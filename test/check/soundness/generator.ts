// Small concurrent programs, one for each flavour and seed.
//
// A program is a list of threads, of which the first is main. A statement is `[operation, ...operands]`.
// Whatever a thread reads goes to its register `last`, and "note" adds that to the log that main prints.

/** Plain locations, by how the source names them. Built-ins reach the `COLLECTIONS`. */
export const PLACES = ["first", "second", "row[0]", "row[1]", "record.left", "record.right"];
const COLLECTIONS = ["table", "list", "bag"];

export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  below(count) {
    this.state = (this.state + 0x7f4a7c15) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % count;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

const NOTE = ["note"];
const locked = (mutex, body) => [["lock", mutex], ...body, ["unlock", mutex]];

/** Each piece returns statements for the thread `me`. Some give another thread its `counterpart`. */
class Pieces {
  constructor(dice, count, usesCollections) {
    this.dice = dice;
    this.threads = Array.from({ length: count }, () => []);
    this.me = 0;
    // Mutex `i` guards `places[i]`, wherever a piece cares to.
    const start = dice.below(PLACES.length);
    this.places = [PLACES[start], PLACES[(start + 1 + dice.below(PLACES.length - 1)) % PLACES.length]];
    this.collection = usesCollections ? dice.pick(COLLECTIONS) : undefined;
  }

  bit() {
    return this.dice.below(2);
  }

  other() {
    return (this.me + 1 + this.dice.below(this.threads.length - 1)) % this.threads.length;
  }

  counterpart(statements, thread = this.other()) {
    const pieces = this.threads[thread];
    pieces.splice(this.dice.below(pieces.length + 1), 0, statements);
  }

  touch(index = this.bit()) {
    const [place, value] = [this.places[index], 1 + this.bit()];
    if (index === 0 && this.collection && this.bit()) {
      return [[this.collection, this.dice.pick(["put", "put", "take", "look"]), value], NOTE];
    }
    return this.dice.pick([
      [["read", place], NOTE],
      [["write", place, value]],
      [
        ["read", place],
        ["increment", place],
      ],
      [["read", place], NOTE, ["write", place, value]],
    ]);
  }

  critical(mutex = this.bit()) {
    return locked(mutex, this.touch(mutex));
  }

  nested() {
    const outer = Number(this.dice.below(4) === 0);
    if (this.bit()) return locked(outer, [...this.touch(outer), ...this.critical(1 - outer)]);
    const inner = 1 - outer;
    return [...locked(outer, [["lock", inner]]), ...this.touch(inner), ["unlock", inner]];
  }

  monitor(wake = (signal) => locked(0, [["write", this.places[0], 3], signal])) {
    this.counterpart(wake([this.dice.pick(["signal", "broadcast"])]));
    const read = ["read", this.places[0]];
    return locked(0, [read, [this.dice.pick(["while", "while", "if"]), 0, [["wait", 0], read]], NOTE]);
  }

  looseMonitor() {
    return this.monitor((signal) => {
      const write = ["write", this.places[0], 3];
      return this.dice.pick([
        [...locked(0, [write]), signal],
        [write, signal],
        [...locked(0, [write]), ...locked(1, [signal])],
      ]);
    });
  }

  handOver() {
    const semaphore = this.bit();
    this.counterpart([["post", semaphore]]);
    return [["down", semaphore]];
  }

  gate() {
    return [
      ["down", 1],
      ["print", this.me],
      ["post", 1],
    ];
  }

  atomic() {
    const operation = this.dice.pick(["load", "store", "testAndSet", "fetchAndAdd", "compareAndSwap"]);
    return [[operation, 1 + this.bit()], NOTE];
  }

  print() {
    return [["print", this.me]];
  }

  choose() {
    return [["choose"], ["if", 0, this.critical()]];
  }

  repeat() {
    return [["repeat", 2, this.critical()]];
  }

  assert() {
    return locked(0, [
      ["read", this.places[0]],
      ["assertNot", 2],
    ]);
  }

  tryLock() {
    const mutex = this.bit();
    const body = [...this.touch(mutex), ["unlock", mutex]];
    return [[this.dice.pick(["tryLock", "timedLock"]), mutex], NOTE, ["if", 1, body]];
  }

  tryDown() {
    const semaphore = this.bit();
    this.counterpart([["post", semaphore]]);
    return [[this.dice.pick(["tryDown", "timedDown"]), semaphore], NOTE];
  }

  timedWait() {
    this.counterpart(this.bit() ? [["signal"]] : locked(0, [["signal"]]));
    return locked(0, [["timedWait", 0], NOTE]);
  }

  spin() {
    const place = this.dice.pick(this.places);
    const [look, release] = this.dice.pick([
      [[["load"]], [["store", 1]]],
      [[["read", place]], [["write", place, 1]]],
      [locked(0, [["read", this.places[0]]]), locked(0, [["write", this.places[0], 1]])],
    ]);
    if (this.dice.below(6) > 0) this.counterpart(release);
    return [
      ...look,
      ["while", 0, [...this.dice.pick([[], [["yield"]], [["sleep"]], [["progress"]]]), ...look]],
    ];
  }

  /** The shape that tells store buffers from sequential consistency. */
  storeThenLoad() {
    const half = (index) => [
      ["write", this.places[index], 1],
      ...this.dice.pick([[], [], [], [["fence"]], [["load"]], [["fetchAndAdd", 1]], [["yield"]]]),
      ["read", this.places[1 - index]],
      NOTE,
    ];
    this.counterpart(half(1));
    return half(0);
  }

  /** A thread knows only those that were spawned before it, and main knows all. */
  known() {
    return this.me === 0 ? this.other() : this.dice.below(this.me);
  }

  park() {
    const sleeper = this.known();
    const announce = this.dice.below(4) > 0 ? [["setpark"]] : [];
    if (this.dice.below(5) === 0) return [["unpark", sleeper]];
    this.counterpart([...announce, ["post", 0], ["park"]], sleeper);
    return [
      ["down", 0],
      ["unpark", sleeper],
    ];
  }

  join() {
    const thread = this.known();
    return thread === 0 ? [["yield"]] : [["join", thread]];
  }

  kill() {
    const thread = this.known();
    return thread === 0 ? [["sleep"]] : [["kill", thread]];
  }

  abandon() {
    return [["lock", 1]];
  }
}

const PLAIN = "critical critical nested monitor handOver gate print choose repeat assert";

/** The first three and the crowded ones have no races and lock plainly, so the strongest reductions apply to them. */
export const FLAVOURS = {
  locks: { pieces: PLAIN },
  collections: { pieces: PLAIN, collections: true, priorities: true },
  lifetimes: { pieces: "critical print park park join join handOver atomic abandon", priorities: true },
  impatient: { pieces: "critical nested tryLock tryLock tryDown timedWait monitor handOver print" },
  racy: { pieces: "touch touch touch critical atomic looseMonitor handOver print assert" },
  buffered: { pieces: "storeThenLoad storeThenLoad touch atomic" },
  spinning: { pieces: "spin spin critical atomic handOver print" },
  everything: {
    pieces: `${PLAIN} touch touch touch atomic tryLock tryDown timedWait looseMonitor park join kill kill spin`,
    collections: true,
    priorities: true,
  },
  // With more threads and less for each to do, a state has sets of them that can be followed alone.
  crowded: { pieces: `${PLAIN} assert atomic`, crowd: 4 },
  "crowded lifetimes": { pieces: "critical print park join join handOver atomic assert", crowd: 4 },
};

export function generate(flavour, seed) {
  const { pieces, collections = false, priorities = false, crowd } = FLAVOURS[flavour];
  const dice = new Dice(seed * 64 + Object.keys(FLAVOURS).indexOf(flavour));
  const count = crowd ?? 2 + Number(dice.below(3) === 0);
  const maker = new Pieces(dice, count, collections);
  for (let turn = 0, turns = (crowd ?? 3) + dice.below(count === 3 ? 1 : 3); turn < turns; turn++) {
    maker.me = (turn + 1) % count;
    const statements = maker[dice.pick(pieces.split(" "))]();
    maker.threads[maker.me].push(statements);
  }
  return {
    threads: maker.threads.map((thread) => thread.flat()),
    priorities: maker.threads.map(() => (priorities ? dice.pick([30, 31, 31, 32]) : 31)),
    protocol: flavour === "everything" ? dice.pick(["none", "inherit"]) : "none",
    shown: maker.places,
    collection: maker.collection,
  };
}
