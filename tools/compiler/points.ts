// The places at which a debugger can stop a routine. Most take no step, so only the stepping flavour has them.
//
// A point is numbered like a site, after the last real one. So a frame that has stopped there is a frame like any other.
import type { Layout } from "./emit.ts";
import type { Instruction, PointKind } from "./ir.ts";

export interface Point {
  /** A "step" point comes just before the step is taken. */
  readonly kind: PointKind | "step";
  /** The number of a frame that has stopped here. */
  readonly site: number;
  /** The real site that it lies in, and how many of that site's instructions come before it. */
  readonly segment: number;
  readonly index: number;
  readonly instruction: Instruction;
}

export function pointsOf({ segments }: Layout): Point[] {
  const points: Point[] = [];
  for (const [segment, { instructions, main }] of segments.entries()) {
    for (const [index, instruction] of instructions.entries()) {
      const isStep = index === instructions.length - 1 && main?.step !== undefined;
      const kind = instruction.op === "point" ? instruction.kind : isStep && "step";
      if (kind) points.push({ kind, site: segments.length + points.length, segment, index, instruction });
    }
  }
  return points;
}

/** Whether `step` and `next` stop there. */
export function beginsStatement({ kind }: Pick<Point, "kind">): boolean {
  return kind === "statement" || kind === "loop head";
}

/**
 * Of the points on one line, those at which a breakpoint stops: where the line is first entered, and where each
 * round of a loop begins. A line in the middle of a statement has only its steps to offer.
 */
export function breakable(points: readonly Point[]): Point[] {
  const ofKind = (wanted: Point["kind"]): Point[] => points.filter(({ kind }) => kind === wanted);
  const tests = ofKind("loop test");
  const [first] = ofKind("statement");
  const isInLoop = tests.some(({ instruction }) => instruction.offset < first?.instruction.offset);
  const choices = [
    first === undefined || isInLoop ? tests : [first, ...tests],
    ofKind("loop head"),
    ofKind("return"),
    ofKind("step").slice(0, 1),
  ];
  return choices.find((choice) => choice.length > 0) ?? [];
}
