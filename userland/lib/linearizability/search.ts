// Looks for an order of a history's calls in which a sequential model gives the same results. This is Wing and
// Gong's search: try each call that could come next, and go back when the model disagrees.
import { type Operation, perform } from "./history.ts";

/** The longest order that the model agreed with, and what it did at each call that could have come next. */
export interface DeadEnd {
  readonly order: readonly Operation[];
  readonly objections: readonly { readonly operation: Operation; readonly outcome: string }[];
}

/** Null if the history is linearizable. */
export function findDeadEnd(history: readonly Operation[], newModel: () => object): DeadEnd | null {
  /** A model cannot be copied or wound back, so each try starts with a new one. Null if it agrees. */
  function objectionTo(operation: Operation, order: readonly Operation[]): string | null {
    const model = newModel();
    for (const { call } of order) perform(model, call);
    try {
      const result = perform(model, operation.call);
      return result === operation.result ? null : `returns ${result}`;
    } catch (error) {
      return `throws ${String(error)}`;
    }
  }

  /** `placed` is the set of the calls in `order`. */
  function extend(order: readonly Operation[], placed: number): DeadEnd | null {
    if (order.length === history.length) return null;
    const objections = [];
    let longest: DeadEnd | null = null;
    for (const operation of history) {
      // A call can come next only once all that returned before it started are placed.
      if ((placed & operation.bit) !== 0 || (operation.earlier & ~placed) !== 0) continue;
      const outcome = objectionTo(operation, order);
      if (outcome !== null) {
        objections.push({ operation, outcome });
        continue;
      }
      const deadEnd = extend([...order, operation], placed | operation.bit);
      if (deadEnd === null) return null;
      if (longest === null || deadEnd.order.length > longest.order.length) longest = deadEnd;
    }
    return longest ?? { order, objections };
  }

  return extend([], 0);
}
