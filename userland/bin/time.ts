// Times a command.
import { getPriority, now, STDERR, write } from "sojourn";
import { main, runCommand, UsageError } from "../common/command.ts";

main(
  {
    name: "time",
    operands: "COMMAND [ARGUMENT]...",
    summary: "Runs a command, then prints on standard error how much virtual time passed.",
    stopAtOperand: true,
  },
  ({ operands }) => {
    if (operands.length === 0) throw new UsageError("name a command, as in time ./mine.ts");
    const start = now();
    const status = runCommand(operands, { priority: getPriority() });
    write(STDERR, `real ${(now() - start).toFixed(3)} ms\n`);
    return status;
  },
);
