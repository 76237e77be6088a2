// Repeats a line for ever.
import { STDOUT, write } from "sojourn";
import { main } from "../common/command.ts";

/** Characters in one write. A system call for each short line would cost far more than the line. */
const BATCH = 256;

main(
  { name: "yes", operands: "[WORD]...", summary: "Prints its words, or y, until it is stopped." },
  ({ operands }) => {
    const line = `${operands.length > 0 ? operands.join(" ") : "y"}\n`;
    const batch = line.repeat(Math.ceil(BATCH / line.length));
    for (;;) write(STDOUT, batch);
  },
);
