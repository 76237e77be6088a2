// A stable merge sort. It is guest code because a comparator is.
import { arrays } from "sojourn:natives";

export type Comparator = (left: unknown, right: unknown) => number;

export function checkComparator(compare: unknown): void {
  if (compare === undefined || typeof compare === "function") return;
  throw new TypeError("The comparison function must be either a function or undefined");
}

/** Merges the runs of `source` that meet at `middle` into the same places of `target`. */
function merge(
  source: unknown[],
  target: unknown[],
  start: number,
  middle: number,
  end: number,
  compare: Comparator,
): void {
  let left = start;
  let right = middle;
  let next = start;
  let leftValue = source[left];
  let rightValue = source[right];
  while (left < middle && right < end) {
    // Asking about the later one first, as Node does, settles ties the same way under `a > b ? 1 : -1`.
    if (compare(rightValue, leftValue) < 0) {
      target[next++] = rightValue;
      rightValue = source[++right];
    } else {
      target[next++] = leftValue;
      leftValue = source[++left];
    }
  }
  while (left < middle) target[next++] = source[left++];
  while (right < end) target[next++] = source[right++];
}

/** Returns the values in order. It uses `values` as scratch space. */
export function mergeSort(values: unknown[], compare: Comparator): unknown[] {
  const { length } = values;
  let source = values;
  let target = arrays.create(length);
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      merge(source, target, start, middle, Math.min(middle + width, length), compare);
    }
    const merged = target;
    target = source;
    source = merged;
  }
  return source;
}
