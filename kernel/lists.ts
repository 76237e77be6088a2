// Two helpers for the kernel's queues, which are plain arrays.
import { panic } from "sojourn:hardware";

/**
 * Inserts `item` into a sorted list, behind every member that `isAhead` accepts. Those members are at the
 * front, so a binary search finds the place.
 */
export function insertSorted<T>(list: T[], item: T, isAhead: (other: T) => boolean): void {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isAhead(list[middle])) low = middle + 1;
    else high = middle;
  }
  list.splice(low, 0, item);
}

/** `item` must be in `list`. If it is not, the kernel has lost track of it, and carrying on would hide that. */
export function removeFrom<T>(list: T[], item: T): void {
  const index = list.indexOf(item);
  if (index < 0) panic("removeFrom: the item is not in the list. Was it never added, or removed twice?");
  list.splice(index, 1);
}
