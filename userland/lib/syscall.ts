// The one way from a program into the kernel.
import { trap } from "sojourn:cpu";
import type { SystemCallError } from "../../kernel/errors.ts";
import type { SystemCalls } from "../../kernel/syscalls.ts";

/** What a failed system call throws. `code` is the POSIX name: "EPERM", "EINVAL", ... */
export class SysError extends Error {
  constructor(
    readonly code: string,
    /** The cause in words, without the code in front. */
    readonly reason: string = "",
  ) {
    super(reason === "" ? code : `${code}: ${reason}`);
  }
}
Object.defineProperty(SysError.prototype, "name", { value: "SysError", writable: true, configurable: true });

/** Its types come from the kernel's own table, so a new call needs no declaration here. */
export function syscall<Name extends keyof SystemCalls>(
  name: Name,
  ...values: SystemCalls[Name]["values"]
): SystemCalls[Name]["result"] {
  const result = trap(name, ...values);
  if (typeof result === "object" && result !== null && "errorCode" in result) {
    const { errorCode, message } = result as SystemCallError;
    // A copy of an older kernel lacks the newer calls.
    throw new SysError(
      errorCode,
      message === "no such system call" ? `this kernel has no system call "${name}"` : message,
    );
  }
  return result as SystemCalls[Name]["result"];
}
