// What `nice` and `taskset` share: one setting, for a new command or for a running process.
import { getPriority, type ProcessOptions } from "sojourn";
import { forEachOperand, parseWhole, runCommand, UsageError } from "./command.ts";
import { threadsOf } from "./proc.ts";

export const PID_OPTION = { short: "p", help: "change every thread of the running processes PID..." };

export interface Setting {
  readonly forCommand: ProcessOptions;
  applyTo(tid: number): void;
}

/** `given` is the setting if an option gave it; otherwise it is the first operand. Returns the status. */
export function applySetting(
  name: string,
  given: string | undefined,
  isForProcesses: boolean,
  operands: readonly string[],
  parse: (text: string) => Setting,
): number {
  const [text, ...rest] = given === undefined ? operands : [given, ...operands];
  if (text === undefined) throw new UsageError("it needs a setting, and then a command");
  const setting = parse(text);
  // Options end at the first operand, so a -p after the setting is still here.
  const targets = rest[0] === "-p" ? rest.slice(1) : rest;
  const changesProcesses = isForProcesses || targets !== rest;
  if (targets.length === 0)
    throw new UsageError(`${changesProcesses ? "a process id" : "a command"} must come after ${text}`);
  if (!changesProcesses) return runCommand(targets, { priority: getPriority(), ...setting.forCommand });
  return forEachOperand(name, targets, (pid) => {
    for (const tid of threadsOf(parseWhole(pid, "a process id", 1))) setting.applyTo(tid);
  });
}
