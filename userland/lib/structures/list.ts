/** An unsorted list of keys, compared with `===`. */
export interface List<Key> {
  /** Puts `key` at the front, even if it is there already. */
  insert(key: Key): void;
  has(key: Key): boolean;
  /** From front to back. */
  keys(): Key[];
}

export interface ListWithRemoval<Key> extends List<Key> {
  /** Takes out the first node that holds `key`. False if none does. */
  remove(key: Key): boolean;
}
