// Tells shell scripts from programs. The kernel starts only programs, so the shell hands a script to `sh`.
import { close, open, read } from "sojourn";
import { kindOf, orElse } from "../common/paths.ts";

const PROGRAM_ENDINGS = [".ts", ".js", ".mts", ".mjs"];
const LONGEST_FIRST_LINE = 128;

function openingOf(path: string): string {
  const descriptor = open(path);
  try {
    return read(descriptor, LONGEST_FIRST_LINE) ?? "";
  } finally {
    close(descriptor);
  }
}

/** A path that ends in `.sh`, or a file that is no program and whose `#!` line names a shell. */
export function isScript(command: string): boolean {
  if (
    !command.includes("/") ||
    command.startsWith("/bin/") ||
    PROGRAM_ENDINGS.some((ending) => command.toLowerCase().endsWith(ending))
  )
    return false;
  if (kindOf(command) !== "file") return false;
  return (
    command.endsWith(".sh") ||
    /^#!.*\b(?:(?:ba|da|z)?sh|sojourn)\b/.test(orElse(() => openingOf(command), ""))
  );
}
