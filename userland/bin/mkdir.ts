// Makes directories.
import { makeDirectory } from "sojourn";
import { forEachOperand, main, UsageError } from "../common/command.ts";
import { kindOf } from "../common/paths.ts";

function makeWithParents(path: string): void {
  const parts = path.split("/");
  for (let count = 1; count <= parts.length; count++) {
    const ancestor = parts.slice(0, count).join("/");
    if (ancestor !== "" && kindOf(ancestor) !== "directory") makeDirectory(ancestor);
  }
}

main(
  {
    name: "mkdir",
    operands: "DIRECTORY...",
    summary: "Makes directories. Only /tmp can be written.",
    options: { parents: { short: "p", help: "make missing parents too, and accept what exists" } },
  },
  ({ options, operands }) => {
    if (operands.length === 0) throw new UsageError("name a directory, as in mkdir /tmp/notes");
    return forEachOperand("mkdir", operands, options.parents ? makeWithParents : makeDirectory);
  },
);
