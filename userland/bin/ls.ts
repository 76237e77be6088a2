// Lists files.
import { readDirectory, STDOUT, stat, terminal, write } from "sojourn";
import { paint } from "../common/colour.ts";
import { forEachOperand, main } from "../common/command.ts";
import { joinPath, kindOf, orElse } from "../common/paths.ts";
import { inColumns } from "../common/window.ts";

const isTerminal = terminal(STDOUT) !== null;

function decorate(name: string): string {
  return name.endsWith("/") ? paint("blue", name) : name;
}

/** A link that leads out of /host has a name, but nothing more can be known of it. */
function describe(directory: string, name: string): string {
  const status = orElse(() => stat(joinPath(directory, name)), null);
  const size = status?.kind === "file" ? String(status.size) : "-";
  return `${(status?.kind ?? "?").padEnd(9)} ${size.padStart(8)} ${paint(status?.kind === "directory" ? "blue" : undefined, name)}\n`;
}

function format(directory: string, names: string[], long: boolean, oneColumn: boolean): string {
  if (long) return names.map((name) => describe(directory, name)).join("");
  if (oneColumn || !isTerminal) return names.map((name) => `${name}\n`).join("");
  const isDirectory = (name: string): boolean => kindOf(joinPath(directory, name)) === "directory";
  return inColumns(
    names.map((name) => (isDirectory(name) ? `${name}/` : name)),
    decorate,
  );
}

main(
  {
    name: "ls",
    operands: "[PATH]...",
    summary: "Lists files, by default those in the current directory.",
    options: {
      long: { short: "l", help: "show each one's kind and size" },
      all: { short: "a", help: "include names that start with a dot" },
      "one-column": { short: "1", help: "one name a line, even at a terminal" },
    },
  },
  ({ options, operands }) => {
    const paths = operands.length > 0 ? operands : ["."];
    let separator = "";
    const show = (heading: string, directory: string, names: string[]): void => {
      write(
        STDOUT,
        separator + heading + format(directory, names, options.long ?? false, options["one-column"] ?? false),
      );
      separator = "\n";
    };
    const files = paths.filter((path) => kindOf(path) === "file");
    if (files.length > 0) show("", "", files);
    const others = paths.filter((path) => !files.includes(path));
    return forEachOperand("ls", others, (path) => {
      const names = readDirectory(path).filter((name) => options.all || !name.startsWith("."));
      show(paths.length > 1 ? `${path}:\n` : "", path, names);
    });
  },
);
