// Colour on standard output, for a terminal that wants it.
import { STDOUT, terminal } from "sojourn";

export const CLEAR_SCREEN = "\x1b[H\x1b[2J";

const STYLES = {
  bold: "1",
  dim: "2",
  red: "1;31",
  green: "32",
  yellow: "33",
  blue: "1;34",
  magenta: "35",
  cyan: "36",
};

export type Style = keyof typeof STYLES;

const isWanted = terminal(STDOUT)?.colour ?? false;

export function styleCodes(style: Style): [on: string, off: string] {
  return isWanted ? [`\x1b[${STYLES[style]}m`, "\x1b[0m"] : ["", ""];
}

export function paint(style: Style | undefined, text: string): string {
  return style === undefined ? text : styleCodes(style).join(text);
}
