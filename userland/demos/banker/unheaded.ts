// Finds headings for rows that have none, from their shape and the textbook's order.
import type { Block } from "./block.ts";
import { TableError } from "./error.ts";
import { type Line, textsOf } from "./lines.ts";
import type { Heading } from "./vocabulary.ts";

export const ORDER_ASSUMED =
  "The matrices have no headings, so the first is taken as Allocation and the second as Max.";

function widthOf({ tokens }: Line): number {
  return textsOf(tokens, "number").length;
}

function labelOf({ tokens }: Line): string {
  return textsOf(tokens, "word").join(" ");
}

function blockOf(headings: readonly Heading[], lines: Line[], below: Line | null): Block {
  const tokens = headings.map((text) => ({ kind: "heading", text, cell: 0 }) as const);
  return { header: { ...lines[0], tokens }, below, lines };
}

/** One matrix above the other. Only a gap, or labels that start again, can show that this is so. */
function stacked(lines: Line[], below: Line | null): Block[] {
  const half = lines.length / 2;
  if (Number.isInteger(half) && half > 0) {
    const gapBefore = (index: number): number => lines[index].number - lines[index - 1].number;
    const hasGap = lines.every(
      (_, index) => index === 0 || index === half || gapBefore(index) < gapBefore(half),
    );
    if (labelOf(lines[0]) === "" ? hasGap : labelOf(lines[0]) === labelOf(lines[half]))
      return [
        blockOf(["Allocation"], lines.slice(0, half), below),
        blockOf(["Max"], lines.slice(half), below),
      ];
  }
  throw new TableError(
    lines[0].number,
    "it is not clear what these rows are: head them Allocation, Max and Available",
  );
}

/** `types` is the number of resource types, if a headed Available or Total has shown it. */
export function blocksOfUnheaded(lines: Line[], below: Line | null, types: number | undefined): Block[] {
  const [first, second = first] = lines;
  if (types !== undefined)
    return widthOf(first) === types ? stacked(lines, below) : [blockOf(["Allocation", "Max"], lines, below)];

  const last = lines[lines.length - 1];
  const isFirstApart = second.number - first.number > 1 && last.number - (lines.at(-2) ?? last).number === 1;
  const isAvailableFirst = widthOf(first) * 2 === widthOf(second) || isFirstApart;
  const [available, rest] = isAvailableFirst ? [first, lines.slice(1)] : [last, lines.slice(0, -1)];
  const isApart = rest.length > 0 && [1, 2].includes(widthOf(rest[0]) / widthOf(available));
  if (!isApart) return [blockOf(["Allocation", "Max", "Available"], lines, below)];
  return [...blocksOfUnheaded(rest, below, widthOf(available)), blockOf(["Available"], [available], below)];
}
