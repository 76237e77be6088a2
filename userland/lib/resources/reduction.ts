// The safety test and deadlock detection are one algorithm: find a process whose demand can be met, suppose that
// it finishes and gives back all that it holds, and repeat. The safety test fears the worst, and takes all that a
// process may still ask for as its demand. Detection hopes for the best, and takes only what it asks for now.
import { fitsIn, isVector, isZero, type Matrix, plus, type Vector } from "./vectors.ts";

export interface Holdings {
  readonly available: Vector;
  readonly allocation: Matrix;
}

export interface SafetyState extends Holdings {
  /** What each process may still ask for: Max - Allocation. */
  readonly need: Matrix;
}

export interface DetectionState extends Holdings {
  /** What each process is waiting for. */
  readonly request: Matrix;
}

/** One look at one process. Processes are known by their rows. */
export interface ReductionStep {
  readonly process: number;
  /** What is free at that point. */
  readonly work: Vector;
  readonly finishes: boolean;
}

export interface Reduction {
  readonly steps: readonly ReductionStep[];
  /** Those that can finish, in an order in which they can. */
  readonly sequence: readonly number[];
  readonly stuck: readonly number[];
  /** What is free at the end. */
  readonly work: Vector;
}

function checkShape({ available, allocation }: Holdings, demand: Matrix): void {
  const isOfShape = (row: Vector): boolean => isVector(row, available.length);
  if (demand.length !== allocation.length) throw new RangeError("each matrix needs a row for every process");
  if (![available, ...allocation, ...demand].every(isOfShape))
    throw new RangeError("each row needs a whole number, 0 or more, for every type of resource");
}

/** Goes round the processes in order. Work only grows, so no other order could finish more of them. */
function reduce(holdings: Holdings, demand: Matrix): Reduction {
  checkShape(holdings, demand);
  const steps: ReductionStep[] = [];
  const sequence: number[] = [];
  const unfinished = demand.map((_, process) => process);
  let work = holdings.available;
  for (let failures = 0; failures < unfinished.length; ) {
    const process = unfinished.shift() as number;
    const finishes = fitsIn(demand[process], work);
    steps.push({ process, work, finishes });
    if (finishes) {
      work = plus(work, holdings.allocation[process]);
      sequence.push(process);
    } else unfinished.push(process);
    failures = finishes ? 0 : failures + 1;
  }
  return { steps, sequence, stuck: unfinished.sort((left, right) => left - right), work };
}

/** A state is safe if all can finish even when each asks for the whole of its need at once. */
export function testSafety(state: SafetyState): Reduction & { readonly safe: boolean } {
  const reduction = reduce(state, state.need);
  return { ...reduction, safe: reduction.stuck.length === 0 };
}

/** A stuck process that holds nothing keeps nobody waiting, so it does not count as deadlocked. */
export function detectDeadlock(
  state: DetectionState,
): Reduction & { readonly deadlocked: readonly number[] } {
  const reduction = reduce(state, state.request);
  return {
    ...reduction,
    deadlocked: reduction.stuck.filter((process) => !isZero(state.allocation[process])),
  };
}
