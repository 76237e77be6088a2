// Uses the width of the terminal that standard output is on.
import { STDOUT, terminal } from "sojourn";
import { padding, USUAL_WIDTH, widthOf } from "../../base/text/width.ts";

/** A terminal has a second screen for programs that fill it. Leaving that brings back what the first one showed. */
export const ENTER_FULL_SCREEN = "\x1b[?1049h";
export const LEAVE_FULL_SCREEN = "\x1b[?1049l";

export function windowColumns(): number {
  return terminal(STDOUT)?.columns ?? USUAL_WIDTH;
}

/** Lists names downwards, in as many columns as the window holds. */
export function inColumns(names: readonly string[], decorate = (name: string): string => name): string {
  const width = names.reduce((widest, name) => Math.max(widest, widthOf(name)), 0) + 2;
  const height = Math.ceil(names.length / Math.max(1, Math.floor((windowColumns() + 1) / width)));
  const rows = Array.from({ length: height }, () => "");
  for (const [index, name] of names.entries())
    rows[index % height] += decorate(name) + (index + height < names.length ? padding(name, width) : "\n");
  return rows.join("");
}
