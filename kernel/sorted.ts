/** Inserts `item` behind all that `isAhead` accepts. Those must be at the front of `list`, so halving finds the place. */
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

export function removeFrom<T>(list: T[], item: T): void {
  list.splice(list.indexOf(item), 1);
}
