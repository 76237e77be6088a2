// Copies files.
import { SysError, stat } from "sojourn";
import { main } from "../common/command.ts";
import { copyTree, forEachTransfer } from "../common/copying.ts";

main(
  {
    name: "cp",
    operands: "SOURCE... TARGET",
    summary: "Copies a file, or copies files into a directory. Only /tmp can be written.",
    options: { recursive: { short: "r", help: "copy directories with all that is in them" } },
  },
  ({ options, operands }) =>
    forEachTransfer("cp", operands, (source, target) => {
      if (stat(source).kind === "directory" && !options.recursive)
        throw new SysError("EISDIR", `${source} is a directory: use cp -r`);
      copyTree(source, target);
    }),
);
