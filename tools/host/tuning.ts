/**
 * Node's flags for a process that runs many short machines while others keep every core busy. Its helper
 * threads would only compete with those, and guest code is too large to gain much from being inlined.
 */
export const BUSY_HOST_FLAGS: readonly string[] = [
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  "--max-inlined-bytecode-size-cumulative=150",
];
