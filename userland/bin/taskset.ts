// Pins a command or a running process to a core.
import { coreCount, setAffinity } from "sojourn";
import { main, parseWhole } from "../common/command.ts";
import { applySetting, PID_OPTION, type Setting } from "../common/scheduling.ts";

function parseCore(text: string): Setting {
  const cpu = text === "any" ? null : parseWhole(text, "the core", 0, coreCount() - 1);
  return { forCommand: cpu === null ? {} : { cpu }, applyTo: (tid) => setAffinity(cpu, tid) };
}

main(
  {
    name: "taskset",
    operands: "CORE COMMAND [ARGUMENT]...\n       taskset -p CORE PID...",
    summary: "Runs a command with its threads pinned to one core. Cores count from 0.",
    options: { core: { short: "c", value: "CORE", help: "another way to give the core" }, pid: PID_OPTION },
    stopAtOperand: true,
    notes: "taskset -p any PID lets a process run on any core again.",
  },
  ({ options, operands }) => applySetting("taskset", options.core, options.pid ?? false, operands, parseCore),
);
