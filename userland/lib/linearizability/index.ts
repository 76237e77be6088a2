export { assertLinearizable } from "./assert.ts";
export type { MethodCall, Scenario } from "./history.ts";
