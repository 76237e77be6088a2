// Lists the locks that are in use, and draws who waits for whom.
import { main } from "../common/command.ts";
import { writeLines } from "../common/input.ts";
import { type Row, readTable } from "../common/proc.ts";
import { type Column, formatTable } from "../common/table.ts";
import { windowColumns } from "../common/window.ts";
import { toDot } from "../locks/dot.ts";
import { drawGraph } from "../locks/drawing.ts";
import { graphOf } from "../locks/graph.ts";

main(
  {
    name: "locks",
    summary:
      "Lists each mutex, condition variable and semaphore that a thread holds or waits\nfor. The number after a thread is its effective priority. Then it draws the\nresource-allocation graph, with each cycle marked.",
    options: { dot: { help: "print only the graph, for Graphviz" } },
  },
  ({ options }) => {
    const locks = readTable("locks");
    const threadRows = readTable("threads");
    const graph = graphOf(locks, threadRows);
    if (options.dot) {
      writeLines(toDot(graph));
      return 0;
    }
    const threads = new Map(threadRows.map(({ tid, name, priority }) => [tid, `${name}(${priority})`]));
    const named = (tids: string): string =>
      tids
        .split(",")
        .map((tid) => threads.get(tid) ?? tid)
        .join(", ");
    const columns: Column<Row>[] = [
      { heading: "PID", numeric: true, cell: ({ pid }) => pid },
      { heading: "LOCK", cell: ({ lock }) => lock },
      { heading: "PROTOCOL", cell: ({ protocol }) => protocol },
      { heading: "OWNER", cell: ({ owner }) => named(owner) },
      { heading: "WAITERS", cell: ({ waiters }) => named(waiters) },
    ];
    writeLines(
      locks.length === 0
        ? ["No thread holds or waits for a lock."]
        : formatTable(columns, locks, windowColumns()),
    );
    writeLines(drawGraph(graph, windowColumns()));
    return 0;
  },
);
