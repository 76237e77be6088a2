/** First in, first out, with no bound. Neither end waits for the other: for that, see `BoundedBuffer`. */
export interface Queue<Item> {
  enqueue(item: Item): void;
  /** Undefined if the queue is empty. */
  dequeue(): Item | undefined;
}
