// Removes files.
import { readDirectory, remove, SysError } from "sojourn";
import { forEachOperand, main, UsageError } from "../common/command.ts";
import { joinPath, kindOf } from "../common/paths.ts";

/** Tries the path itself first, so that a read-only tree is refused at its top. */
function removeTree(path: string): void {
  try {
    remove(path);
  } catch (error) {
    if (!(error instanceof SysError) || error.code !== "ENOTEMPTY") throw error;
    for (const name of readDirectory(path)) removeTree(joinPath(path, name));
    remove(path);
  }
}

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
