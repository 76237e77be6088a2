// Lists threads.
import { SysError } from "sojourn";
import { main } from "../common/command.ts";
import { writeLines } from "../common/input.ts";
import { readTable } from "../common/proc.ts";
import { formatTable } from "../common/table.ts";
import { THREAD_LEGEND, threadColumns } from "../common/thread-columns.ts";
import { windowColumns } from "../common/window.ts";

main(
  {
    name: "ps",
    operands: "[PID | NAME]...",
    summary: "Lists the threads of every process, or of the given ones.",
    options: { wide: { short: "w", help: "never shorten or wrap a row" } },
    notes: THREAD_LEGEND,
  },
  ({ options, operands }) => {
    const all = readTable("threads").sort((first, second) => Number(first.pid) - Number(second.pid));
    const shown = all.filter(
      ({ pid, process }) => operands.length === 0 || operands.includes(pid) || operands.includes(process),
    );
    if (shown.length === 0)
      throw new SysError("ESRCH", `there is no process ${operands[0]}; plain ps lists all`);
    writeLines(formatTable(threadColumns(all), shown, options.wide ? Infinity : windowColumns()));
    return 0;
  },
);
