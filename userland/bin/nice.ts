// Sets the priority of a command or of a running process.
import { setPriority } from "sojourn";
import { main, parseWhole } from "../common/command.ts";
import { applySetting, PID_OPTION, type Setting } from "../common/scheduling.ts";

function parsePriority(text: string): Setting {
  const priority = parseWhole(text, "the priority", 0, 63);
  return { forCommand: { priority }, applyTo: (tid) => setPriority(priority, tid) };
}

main(
  {
    name: "nice",
    operands: "PRIORITY COMMAND [ARGUMENT]...\n       nice -p PRIORITY PID...",
    summary: "Runs a command at a base priority from 0 to 63. Commands usually start at 31.",
    options: {
      priority: { short: "n", value: "PRIORITY", help: "another way to give the priority" },
      pid: PID_OPTION,
    },
    stopAtOperand: true,
    notes: "Unlike Unix niceness, this is the priority itself: higher is more urgent.",
  },
  ({ options, operands }) =>
    applySetting("nice", options.priority, options.pid ?? false, operands, parsePriority),
);
