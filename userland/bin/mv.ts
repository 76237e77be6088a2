// Moves files. The kernel cannot rename, so this copies, and removes the source only once all of it is copied.
import { currentDirectory, SysError, stat } from "sojourn";
import { main } from "../common/command.ts";
import { copyTree, forEachTransfer } from "../common/copying.ts";
import { absolutePath, removeTree } from "../common/paths.ts";

main(
  {
    name: "mv",
    operands: "SOURCE... TARGET",
    summary: "Renames a file, or moves files into a directory, within /tmp.",
  },
  ({ operands }) =>
    forEachTransfer("mv", operands, (source, target) => {
      stat(source);
      if (!absolutePath(currentDirectory(), source).startsWith("/tmp/"))
        throw new SysError("EROFS", `${source}: only what is in /tmp can be moved. Use cp`);
      copyTree(source, target);
      removeTree(source);
    }),
);
