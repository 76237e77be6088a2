/**
 * Node's flag for a process that searches. The first states are all kept, from which the host would conclude
 * that later ones live long too, and would then spend 40% of a long search on collecting them.
 */
export const SEARCHING_FLAG = "--no-allocation-site-pretenuring";

/**
 * Node's flags for a process that runs many short machines while others keep every core busy. Its helper
 * threads would only compete with those, and guest code is too large to gain much from being inlined.
 */
export const BUSY_HOST_FLAGS: readonly string[] = [
  SEARCHING_FLAG,
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  "--max-inlined-bytecode-size-cumulative=150",
  // Most guest code is dropped before optimising it has paid off. Later versions of Node lack this flag.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=400000"] : []),
];
