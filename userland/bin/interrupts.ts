// Shows the interrupt lines, and changes one.
import { configureInterrupt, coreCount } from "sojourn";
import { main, parseWhole, UsageError } from "../common/command.ts";
import { findLine } from "../common/devices.ts";
import { writeLines } from "../common/input.ts";
import { NONE, type Row, readTable } from "../common/proc.ts";
import { type Column, formatTable } from "../common/table.ts";
import { windowColumns } from "../common/window.ts";

const cores = Array.from({ length: coreCount() }, (_, index) => `core${index}`);

function total(line: Row): number {
  return cores.reduce((sum, core) => sum + Number(line[core]), 0);
}

/** A copy of an older kernel lacks some of the cells. */
function numbers(heading: string, cell: (line: Row) => string | undefined): Column<Row> {
  return { heading: ` ${heading}`, numeric: true, cell: (line) => cell(line) ?? NONE };
}

function settingsTable(lines: readonly Row[]): string[] {
  const columns = [
    { heading: "LINE", numeric: true, cell: ({ line }: Row): string => line },
    { heading: "NAME", cell: ({ name }: Row): string => name },
    numbers("PRIORITY", ({ priority }) => priority),
    numbers("CORE", ({ route }) => (route === NONE ? "each" : route)),
    numbers("MASKED", ({ masked }) => masked),
    numbers("COUNT", (line) => String(total(line))),
    numbers("TIME ms", ({ time }) => time && Number(time).toFixed(3)),
    numbers("WORST LATENCY ms", ({ latency }) => latency && Number(latency).toFixed(3)),
  ];
  return formatTable(columns, lines, windowColumns(), true);
}

/** The kernel's table is turned on its side, since 64 cores fit down a window but not across it. */
function countsTable(lines: readonly Row[]): string[] {
  const counts = lines.map(
    (line): Column<string> => ({ heading: ` ${line.name}`, numeric: true, cell: (core) => line[core] }),
  );
  return formatTable([{ heading: "", cell: (core) => core }, ...counts], cores, windowColumns(), true);
}

main(
  {
    name: "interrupts",
    operands: "[LINE]",
    summary:
      "Shows the interrupt lines, and how often each core has taken them.\nWith options it changes LINE.",
    options: {
      priority: { short: "p", value: "N", help: "0 to 255. It interrupts the handlers of lower lines" },
      core: { short: "c", value: "N", help: "route it to this core" },
      mask: { help: "keep it pending" },
      unmask: { help: "let it through again" },
    },
    notes:
      "LINE is a name or a number. TIME is spent in the line's own handler, and\n" +
      "LATENCY runs from its being raised to the start of that handler.\n" +
      "Try: interrupts radio --priority 9, and then irq nesting",
  },
  ({ options, operands: [wanted, extra] }) => {
    if (extra !== undefined) throw new UsageError(`it takes one line, but was also given "${extra}"`);
    if (options.mask && options.unmask) throw new UsageError("--mask and --unmask do not go together");
    const settings = {
      priority:
        options.priority === undefined ? undefined : parseWhole(options.priority, "--priority", 0, 255),
      core: options.core === undefined ? undefined : parseWhole(options.core, "--core", 0, cores.length - 1),
      masked: options.mask ?? (options.unmask && false),
    };
    if (Object.values(settings).some((value) => value !== undefined)) {
      if (wanted === undefined) throw new UsageError("it needs the line to change");
      configureInterrupt(Number(findLine(wanted).line), settings);
    }
    if (wanted !== undefined) writeLines(settingsTable([findLine(wanted)]));
    else {
      const lines = readTable("interrupts");
      writeLines([...settingsTable(lines), "", ...countsTable(lines.filter((line) => total(line) > 0))]);
    }
    return 0;
  },
);
