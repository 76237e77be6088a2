// What `cp` and `mv` share: where each source is to go, and copying it there.
import { currentDirectory, makeDirectory, readDirectory, readFile, SysError, stat, writeFile } from "sojourn";
import { forEachOperand, UsageError } from "./command.ts";
import { absolutePath, joinPath, kindOf } from "./paths.ts";

/** The last operand is the new name, or a directory to put the others in. Returns the status. */
export function forEachTransfer(
  name: string,
  operands: readonly string[],
  transfer: (source: string, target: string) => void,
): number {
  if (operands.length < 2) throw new UsageError(`give a source and a target, as in ${name} notes.txt /tmp`);
  const last = operands[operands.length - 1];
  const isInto = kindOf(last) === "directory";
  if (!isInto && (operands.length > 2 || last.endsWith("/")))
    throw new SysError("ENOTDIR", `${last}: there is no such directory`);
  return forEachOperand(name, operands.slice(0, -1), (source) => {
    const from = absolutePath(currentDirectory(), source);
    const target = isInto ? joinPath(last, from.slice(from.lastIndexOf("/") + 1)) : last;
    const to = absolutePath(currentDirectory(), target);
    if (to === from) throw new SysError("EINVAL", `${source} and ${target} are the same file`);
    if (to.startsWith(joinPath(from, ""))) throw new SysError("EINVAL", `cannot put ${source} inside itself`);
    transfer(source, target);
  });
}

export function copyTree(source: string, target: string): void {
  if (stat(source).kind !== "directory") {
    writeFile(target, readFile(source));
    return;
  }
  if (kindOf(target) !== "directory") makeDirectory(target);
  for (const name of readDirectory(source)) copyTree(joinPath(source, name), joinPath(target, name));
}
