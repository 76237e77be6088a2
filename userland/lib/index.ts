// The "sojourn" module: what programs import.
export * from "./atomic.ts";
export * from "./devices.ts";
export * from "./files.ts";
export * from "./process.ts";
export * from "./sync.ts";
export { SysError } from "./syscall.ts";
export * from "./threads.ts";
