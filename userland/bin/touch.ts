// Makes empty files. Files have no times here, so one that exists is left as it is.
import { close, open } from "sojourn";
import { forEachOperand, main, UsageError } from "../common/command.ts";
import { kindOf } from "../common/paths.ts";

main(
  {
    name: "touch",
    operands: "FILE...",
    summary: "Makes each file that does not exist yet. Only /tmp can be written.",
  },
  ({ operands }) => {
    if (operands.length === 0) throw new UsageError("name a file, as in touch /tmp/notes");
    return forEachOperand("touch", operands, (path) => {
      if (kindOf(path) === null) close(open(path, "append"));
    });
  },
);
