// `kill` and `poweroff`, each of which is both a program and a command of the shell's own.
import { getpid, killProcess, powerOff, SysError } from "sojourn";
import { forEachOperand } from "./command.ts";
import { type Declaration, parseWhole, UsageError } from "./options.ts";
import { orElse } from "./paths.ts";
import { readTable } from "./proc.ts";

export const KILL: Declaration = {
  name: "kill",
  operands: "PID | %JOB...",
  summary: "Ends processes or jobs at once, with the processes that they started.",
  options: { force: { short: "9", help: "changes nothing: no process can resist" } },
};

export const POWEROFF: Declaration = {
  name: "poweroff",
  operands: "[STATUS]",
  summary: "Turns the machine off. What is in /tmp is lost.",
};

/** A wrapper such as `nice` stays as its command's parent, so ending it alone would leave the command running. */
function descendantsOf(pids: readonly number[]): number[] {
  const family = [...pids];
  // The table is in order of birth, so a parent always comes before its children.
  for (const { pid, parent } of readTable("processes"))
    if (family.includes(Number(parent))) family.push(Number(pid));
  return family.slice(pids.length).filter((pid) => pid !== getpid());
}

function noJobs(name: string): never {
  throw new SysError("ESRCH", `only the shell's own kill knows the job ${name}`);
}

/** Returns the status. */
export function killAll(
  targets: readonly string[],
  complain?: (message: string) => void,
  processesOfJob: (name: string) => readonly number[] = noJobs,
): number {
  if (targets.length === 0) throw new UsageError("name a process, as in kill 5, or a job, as in kill %1");
  const kill = (target: string): void => {
    const isJob = target.startsWith("%");
    const pids = isJob ? processesOfJob(target) : [parseWhole(target, "a process id", 1)];
    const descendants = descendantsOf(pids);
    if (!isJob) killProcess(pids[0]);
    // Any of these may have ended already.
    for (const pid of [...pids, ...descendants]) orElse(() => killProcess(pid), undefined);
  };
  return forEachOperand("kill", targets, kill, complain);
}

export function statusOperand(operands: readonly string[], fallback: number): number {
  if (operands.length > 1) throw new UsageError("give at most one status");
  return operands.length === 0 ? fallback : parseWhole(operands[0], "the status", 0, 255);
}

export function powerOffWith(operands: readonly string[]): never {
  return powerOff(statusOperand(operands, 0));
}
