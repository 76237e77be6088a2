export type { AllocatorOptions, AllocatorState, ResourceClient } from "./allocator.ts";
export { Banker } from "./banker.ts";
export { ClaimGraph } from "./claim-graph.ts";
export { findCycle, findResourceCycle } from "./cycles.ts";
export { ResourcePool } from "./pool.ts";
export type { DetectionState, Reduction, ReductionStep, SafetyState } from "./reduction.ts";
export { detectDeadlock, testSafety } from "./reduction.ts";
export type { Judgement } from "./request.ts";
export { judgeRequest } from "./request.ts";
