/** A count that many threads may add to at once. */
export interface Counter {
  /** `core` is where the caller runs, if it knows. Only a counter with a part for each core looks at it. */
  increment(core?: number): void;
  value(): number;
}
