// Counts the interrupts that each core has taken.
import { coreCount } from "sojourn";
import { main } from "../common/command.ts";
import { writeLines } from "../common/input.ts";
import { type Row, readTable } from "../common/proc.ts";
import { type Column, formatTable } from "../common/table.ts";
import { windowColumns } from "../common/window.ts";

main(
  { name: "interrupts", summary: "Shows how many interrupts of each kind each core has taken since boot." },
  () => {
    // The kernel's table is turned on its side, since 64 cores fit down a window but not across it.
    const cores = Array.from({ length: coreCount() }, (_, index) => `core${index}`);
    const total = (source: Row): number => cores.reduce((sum, core) => sum + Number(source[core]), 0);
    const sources = readTable("interrupts").map(
      (source): Column<string> => ({
        heading: ` ${source.name}`,
        numeric: true,
        cell: (label) => source[label] ?? String(total(source)),
      }),
    );
    const labels: Column<string> = { heading: "", cell: (label) => label };
    writeLines(
      formatTable([labels, ...sources], ["line", "priority", ...cores, "total"], windowColumns(), true),
    );
    return 0;
  },
);
