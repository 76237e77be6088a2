import type { Effects } from "./natives/define.ts";
import type { RuntimeOperation } from "./operations.ts";

/** The memory that each operation of the runtime touches. The others touch none that can be shared. */
export const OPERATION_EFFECTS: Partial<Record<RuntimeOperation, Effects>> = {
  apply: { reads: [2] },
  construct: { reads: [2] },
  enumerate: { reads: ["lineage"] },
  restOfArray: { reads: [0] },
  nextKey: { reads: ["lineage"], writes: [1] },
  spread: { reads: [1], writes: [0], contentsOnly: true },
  cursorUnlessArray: { readsShapes: [0] },
  iterateUnlessArray: { readsShapes: [0] },
  instanceOf: { readsShapes: [0, 1] },
  instantiate: { readsShapes: [0] },
  prototypeOf: { readsShapes: [0] },
  setSuper: { writes: [2], readsShapes: [0], reshapes: 1 },
  define: { writes: [0], reshapes: 1 },
  remove: { writes: [0], reshapes: 1 },
  inherit: { writes: [0], readsShapes: [1], reshapes: true },
  nameAfter: { writes: [0] },
  defineClass: { writes: [0], readsShapes: [1] },
  defineMethod: { writes: [0] },
  definePrivate: { writes: [0] },
  append: { writes: [0] },
  appendHole: { writes: [0] },
};
