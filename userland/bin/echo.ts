// Prints its arguments.
import { argv, STDOUT, write } from "sojourn";
import { main } from "../common/command.ts";

// Whatever is not one of echo's own options is text, even if it starts with a dash.
const textStart = argv[0] === "-n" || argv[0] === "--no-newline" || argv[0] === "--help" ? 1 : 0;
const words = argv[textStart] === "--" ? argv : argv.toSpliced(textStart, 0, "--");

main(
  {
    name: "echo",
    operands: "[WORD]...",
    summary: "Prints its words, with a space between them.",
    options: { "no-newline": { short: "n", help: "do not end the line" } },
  },
  ({ options, operands }) => {
    write(STDOUT, operands.join(" ") + (options["no-newline"] ? "" : "\n"));
    return 0;
  },
  words,
);
