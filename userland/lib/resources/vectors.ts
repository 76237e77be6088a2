// Arithmetic on amounts of resources.

/** A count for each type of resource. */
export type Vector = readonly number[];

/** A vector for each process. */
export type Matrix = readonly Vector[];

export function plus(left: Vector, right: Vector): Vector {
  return left.map((count, type) => count + right[type]);
}

export function minus(left: Vector, right: Vector): Vector {
  return left.map((count, type) => count - right[type]);
}

/** The textbook's ≤, which must hold for every type. */
export function fitsIn(amount: Vector, limit: Vector): boolean {
  return amount.every((count, type) => count <= limit[type]);
}

export function isZero(amount: Vector): boolean {
  return amount.every((count) => count === 0);
}

export function isVector(amount: unknown, types: number): amount is Vector {
  return (
    Array.isArray(amount) &&
    amount.length === types &&
    [...amount].every((count) => Number.isSafeInteger(count) && count >= 0)
  );
}

export function formatVector(amount: Vector): string {
  return amount.length === 1 ? `${amount[0]}` : `(${amount.join(", ")})`;
}
