// Each `bond` only takes notes, and the test's own thread judges them. A vessel could catch what a `bond` throws.
import { Vessel } from "sojourn:submission";
import { between, expectEqual, expectThat, joinAll, quiesce, shuffled, times } from "sojourn:test";
import { Atomic, gettid, Semaphore, sleep, spawn, type Thread } from "sojourn";

type Element = "H" | "O";

interface Bond {
  readonly element: Element;
  /** How many calls of `bond` had begun before this one, and how many had returned. */
  readonly begun: number;
  readonly ended: number;
  readonly isOwnThread: boolean;
}

/** One word counts both: the calls that have begun in its low bits, and those that have returned above them. */
const ENDED = 1024;

class Experiment {
  private readonly vessel = new Vessel();
  private readonly calls = new Atomic(0);
  /** A flag for each atom. One shared counter would triple the checker's states. */
  private readonly flags: { hasReturned: boolean }[] = [];
  private readonly atoms: Thread<Bond[]>[] = [];
  private readonly count = { H: 0, O: 0 };

  /** `during` is what each `bond` spends its time on. */
  constructor(private readonly during: (begun: number) => unknown = () => {}) {}

  /** Starts a thread for each letter. */
  add(elements: string): void {
    for (const element of elements.split("") as Element[]) {
      const flag = { hasReturned: false };
      const body = (): Bond[] => {
        const bonds = this.beAtom(element);
        flag.hasReturned = true;
        return bonds;
      };
      this.flags.push(flag);
      this.atoms.push(spawn(body, { name: `${element}${++this.count[element]}` }));
    }
  }

  private beAtom(element: Element): Bond[] {
    const bonds: Bond[] = [];
    const id = gettid();
    const bond = (): void => {
      const calls = this.calls.fetchAndAdd(1);
      bonds.push({
        element,
        begun: calls % ENDED,
        ended: Math.floor(calls / ENDED),
        isOwnThread: gettid() === id,
      });
      this.during(calls % ENDED);
      this.calls.fetchAndAdd(ENDED);
    };
    if (element === "H") this.vessel.hydrogen(bond);
    else this.vessel.oxygen(bond);
    return [...bonds];
  }

  /** Once the threads are at rest, every molecule that can be made has been, and no other atom has bonded. */
  expectProgress(): void {
    quiesce();
    const { H, O } = this.count;
    const wanted = 3 * Math.min(Math.floor(H / 2), O);
    const bonded = this.calls.load() % ENDED;
    expectThat(
      `${wanted} atoms have called bond once ${H} H and ${O} O have come`,
      bonded === wanted,
      `${bonded} have`,
    );
    expectEqual(
      "the number of atoms that have then returned",
      this.flags.filter(({ hasReturned }) => hasReturned).length,
      wanted,
    );
  }

  /** Adds whatever atoms are lacking, and judges the order of all the bonds. */
  finish(): void {
    const molecules = Math.max(Math.ceil(this.count.H / 2), this.count.O);
    this.add("H".repeat(2 * molecules - this.count.H) + "O".repeat(molecules - this.count.O));
    const results = joinAll(this.atoms);
    for (const own of results) {
      expectEqual("the number of times that an atom has called bond when it returns", own.length, 1);
      expectThat("an atom calls bond in its own thread", own[0].isOwnThread, "another thread called it");
    }
    const bonds = results.flat().sort((left, right) => left.begun - right.begun);
    const groups = times(molecules, (index) =>
      bonds
        .slice(3 * index, 3 * index + 3)
        .map(({ element }) => element)
        .join(""),
    );
    const isWater = (group: string): boolean => group.replaceAll("H", "") === "O";
    expectThat(
      "each three bonds are by two H and an O",
      groups.every(isWater),
      `they began in the order ${groups.join(" ")}`,
    );
    for (const { begun, ended } of bonds)
      expectThat(
        "a molecule begins only when the one before is done",
        ended >= begun - (begun % 3),
        `bond number ${begun + 1} began when only ${ended} had returned`,
      );
  }
}

function oneByOne(elements: string): void {
  const experiment = new Experiment();
  for (const element of elements) {
    experiment.add(element);
    experiment.expectProgress();
  }
  experiment.finish();
}

export function oneMolecule(): void {
  for (const order of ["HHO", "HOH", "OHH"]) oneByOne(order);
}

export function surplus(): void {
  for (const order of ["HHHHHOO", "OOOHHHH"]) oneByOne(order);
}

export function trickle(): void {
  const experiments = [new Experiment(), new Experiment()];
  times(40, () => {
    const experiment = experiments[between(0, 1)];
    experiment.add(times(between(1, 2), () => (between(0, 2) === 0 ? "O" : "H")).join(""));
    experiment.expectProgress();
  });
  for (const experiment of experiments) experiment.finish();
}

export function flood(): void {
  // Some bonds take so long that no fixed delay can outlast them.
  const experiment = new Experiment(() => sleep(between(0, 1) * between(1, 2000)));
  experiment.add(shuffled("HHO".repeat(between(6, 9)).split("")).join(""));
  experiment.finish();
}

/** One bond of the first molecule lasts until all other threads have done what they can. */
export function slowAtom(): void {
  times(3, (slow) => {
    const mayEnd = new Semaphore(0, { name: "the test's leave to end a bond" });
    const experiment = new Experiment((begun) => begun === slow && mayEnd.wait());
    experiment.add(shuffled("HHOHHO".split("")).join(""));
    quiesce();
    mayEnd.post();
    experiment.finish();
  });
}

export function everySchedule(): void {
  const experiment = new Experiment();
  experiment.add("HHO");
  experiment.finish();
}
