// Removes files.
import { remove } from "sojourn";
import { forEachOperand, main, UsageError } from "../common/command.ts";
import { kindOf, removeTree } from "../common/paths.ts";

main(
  {
    name: "rm",
    operands: "PATH...",
    summary: "Removes files and empty directories. Only /tmp can be written.",
    options: {
      recursive: { short: "r", help: "remove directories with all that is in them" },
      force: { short: "f", help: "say nothing about a path that does not exist" },
    },
  },
  ({ options, operands }) => {
    if (operands.length === 0 && !options.force) throw new UsageError("name a file to remove");
    const paths = options.force ? operands.filter((path) => kindOf(path) !== null) : operands;
    return forEachOperand("rm", paths, options.recursive ? removeTree : remove);
  },
);
