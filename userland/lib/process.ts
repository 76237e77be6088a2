// This process, and the ones that it starts.

import { watch } from "sojourn:cpu";
import type { Ending } from "../../kernel/process/process.ts";
import type { ProcessOptions } from "../../kernel/process/spawn.ts";
import { checkOptions } from "./options.ts";
import { SysError, syscall } from "./syscall.ts";

export type { Ending, ProcessOptions };

/** The arguments after the program's name. */
export const argv: readonly string[] = syscall("argv");

/** Ends the process. Otherwise it ends, with status 0, when its last thread does. Only 8 bits of `status` count. */
export function exit(status = 0): never {
  watch();
  return syscall("exit", Number.isInteger(status) ? status & 255 : status) as never;
}

class AssertionError extends Error {}
Object.defineProperty(AssertionError.prototype, "name", { value: "AssertionError", writable: true });

export function assert(condition: unknown, message = "assertion failed"): asserts condition {
  if (!condition) throw new AssertionError(message);
}

/**
 * States that `test` is true between any two steps from now on. `check` tries it in every state, and `run` at once
 * and whenever a thread ends. It may not block or write, and its reads are in no race.
 */
export function invariant(test: () => boolean, message = "the invariant does not hold"): void {
  if (typeof test !== "function")
    throw new SysError("EINVAL", "invariant needs a function, as in invariant(() => count >= 0)");
  const stated = new AssertionError(message);
  watch(() => {
    if (!test()) throw stated;
  });
}

export function getpid(): number {
  return syscall("getpid");
}

/**
 * Starts the program at `path`, with variables of its own, and returns its process id.
 * ENOEXEC, with the compiler's message, if it does not compile.
 */
export function spawnProcess(
  path: string,
  words: readonly string[] = [],
  options: ProcessOptions = {},
): number {
  checkOptions("spawnProcess", options, {
    stdin: 0,
    stdout: 0,
    stderr: 0,
    priority: 0,
    cpu: 0,
    group: 0,
    foreground: 0,
  });
  return syscall("spawnProcess", path, words, options);
}

/** Blocks until a child has ended, and says how. */
export function waitProcess(pid: number): Ending {
  return syscall("waitProcess", pid, true) as Ending;
}

/** Like `waitProcess`, but null if the child is still running. */
export function pollProcess(pid: number): Ending | null {
  return syscall("waitProcess", pid, false);
}

export function killProcess(pid: number): void {
  syscall("killProcess", pid);
}

export function powerOff(status = 0): never {
  return syscall("powerOff", status);
}
