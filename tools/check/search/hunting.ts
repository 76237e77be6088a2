// Searches that look for bugs and prove nothing. They run beside the full search, which goes depth first and can
// spend all its time in one corner. Most bugs need only a few switches, or lie a few moves from the start, or show
// in a fair share of random schedules.
import { SeededChoices } from "../../machine/choices.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Effects, Move } from "../model/moves.ts";
import type { StateSpace } from "../model/state-space.ts";
import { type Findings, viewsOf } from "./findings.ts";
import { HashTable } from "./graph.ts";
import { CheapestFirst } from "./paths.ts";
import { type State, type Trial, Trials } from "./trials.ts";

interface Node extends State {
  readonly parent: Node | undefined;
  readonly move: Move | undefined;
  readonly thread: number;
  readonly cost: number;
}

/** Takes states in order of how many moves, or how many preemptions, lead to them. */
export class BoundedSearch {
  /** Every schedule that costs no more than this has been tried. */
  covered = -1;
  private readonly queue = new CheapestFirst<Node>();
  private readonly seen = new HashTable();

  constructor(
    private readonly space: StateSpace,
    private readonly findings: Findings,
    private readonly counts: "moves" | "preemptions",
  ) {
    space.goTo(space.root);
    const start = {
      snapshot: space.root,
      identity: space.identify(),
      parent: undefined,
      move: undefined,
      thread: 0,
      cost: 0,
    };
    this.queue.add(start, 0);
  }

  /** False if no state is left. */
  advance(): boolean {
    const node = this.queue.take();
    if (node === undefined) return false;
    this.covered = this.counts === "moves" ? node.cost : node.cost - 1;
    // What the next move costs depends on which thread made the last, so that is part of the state.
    const { hash, order, twins } = node.identity;
    const slot = this.counts === "moves" ? 0 : order.indexOf(node.thread);
    const { size } = this.seen;
    if (this.seen.numberOf({ low: hash.low ^ (twins?.[slot] ?? slot), high: hash.high }) < size) return true;

    const trials = new Trials(this.space, node);
    const open = trials.open(node.thread);
    this.findings.inspect(trials, open, (...last) => [...movesTo(node), ...last]);
    const own = open.find(({ move }) => move.thread === node.thread && move.kind === "step");
    const canGoOn = own !== undefined && !open.some((other) => other !== own && contend(own, other));
    for (const trial of open.toReversed()) {
      const { move } = trial;
      // The thread that is running must be followed for itself, and not as a copy of a twin.
      const { result } = trial.isCopy && trial === own ? trials.tryMove(trials.moves.indexOf(move)) : trial;
      if (result === undefined || (trial.isCopy && trial !== own)) continue;
      const isFree = this.counts === "preemptions" && (!canGoOn || move.thread === node.thread);
      const cost = node.cost + Number(!isFree);
      this.queue.add({ ...result, parent: node, move, thread: move.thread || node.thread, cost }, cost);
    }
    return true;
  }
}

/** In a real run the lock may have been handed to the other thread already, so switching to it preempts nobody. */
function contend(one: Trial, other: Trial): boolean {
  return one.effects.took !== undefined && one.effects.took === other.effects.took;
}

function movesTo(last: Node): Move[] {
  const moves: Move[] = [];
  for (let node: Node | undefined = last; node?.move !== undefined; node = node.parent) moves.push(node.move);
  return moves.reverse();
}

/** How likely a thread is to keep going, and the most moves. Schedules take each pair in turn. */
const STAYING = [0.9, 0.5, 0.75, 0];
const LENGTHS = [100, 400, 400, 2000, 100];

/** Follows seeded random schedules. */
export class Sampler {
  schedules = 0;
  private readonly dice: SeededChoices;

  constructor(seed: number) {
    this.dice = new SeededChoices(seed);
  }

  sample(space: StateSpace, findings: Findings, assumptions: Assumptions): void {
    const [staying, length] = [
      STAYING[this.schedules % STAYING.length],
      LENGTHS[this.schedules % LENGTHS.length],
    ];
    const path: Move[] = [];
    space.goTo(space.root);
    for (let isOver = false; !isOver && path.length < length && !assumptions.outdated; ) {
      const latest = this.dice.random() < staying ? path.at(-1)?.thread : undefined;
      isOver = !this.step(space, findings, path, latest);
    }
    if (!assumptions.outdated) this.schedules++;
  }

  /** Makes one move, by `preferred` if that has one. False if the run is over. */
  private step(space: StateSpace, findings: Findings, path: Move[], preferred: number | undefined): boolean {
    const all = space.moves();
    const moves = all.filter(({ isLastResort }) => !isLastResort);
    const lastResort = all.find(({ isLastResort }) => isLastResort);
    const waiting: { move: Move; effects: Effects }[] = [];
    for (;;) {
      const own = moves.findIndex(({ kind, thread }) => kind === "step" && thread === preferred);
      const isStuck = moves.every(({ kind }) => kind === "spurious wake-up");
      const [move] = isStuck
        ? [lastResort]
        : moves.splice(own >= 0 ? own : this.dice.choose(moves.length), 1);
      if (move === undefined) break;
      const effects = space.make(move);
      if (effects.waitsFor === undefined) {
        path.push(move);
        findings.inspectMove(effects, () => path.slice());
        if (effects.ended) space.takeBack();
        else space.keep();
        return !effects.ended;
      }
      space.takeBack();
      waiting.push({ move, effects });
    }
    const { order, newest } = space.identify();
    findings.reportDeadlock(viewsOf(space, order, waiting), newest, () => path);
    return false;
  }
}
