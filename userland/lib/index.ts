// The "sojourn" module: what programs import.
export * from "./atomic.ts";
export * from "./coordination/index.ts";
export * from "./devices.ts";
export * from "./files.ts";
export * from "./linearizability/index.ts";
export * from "./locks/index.ts";
export * from "./process.ts";
export * from "./resources/index.ts";
export * from "./structures/index.ts";
export * from "./sync.ts";
export { SysError } from "./syscall.ts";
export * from "./threads.ts";
