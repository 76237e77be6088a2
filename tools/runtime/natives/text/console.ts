// What `console` remembers. The object itself is shared by all processes, so each process has a box for this.
import { SLOT_BYTES } from "../../limits.ts";
import { charge, chargeString, cpu, environment } from "../../processor.ts";
import type { Value } from "../../values.ts";
import { control, native } from "../define.ts";

/** By kind and label, such as "count default". */
type Numbers = Record<string, number | undefined>;

const INDENT = "indent";

/** A use is atomic, so threads that share a count or a timer are in no race. */
function numbersToChange(): Numbers {
  const box = environment().consoleState();
  if (cpu.watching) cpu.observer?.atomic("console", box, true);
  cpu.observer?.willChange(box, "values");
  box.value ??= Object.create(null);
  cpu.observer?.willChange(box.value as Numbers, "anything");
  charge(SLOT_BYTES);
  return box.value as Numbers;
}

function add(key: string, amount: number): number {
  const numbers = numbersToChange();
  const sum = Math.max((numbers[key] ?? 0) + amount, 0);
  numbers[key] = sum;
  return sum;
}

function indented(text: string): string {
  const width = (environment().consoleState().value as Numbers | undefined)?.[INDENT] ?? 0;
  if (width === 0) return text;
  const lines = text.slice(0, -1).split("\n");
  chargeString(text.length + lines.length * width);
  return lines.map((line) => `${" ".repeat(width)}${line}\n`).join("");
}

export const consoles = {
  /** Writes whole lines, indented by the open groups. */
  write: control<(descriptor: 1 | 2, lines: string) => Value>(
    {},
    (depth, _callee, _self, descriptor, lines) =>
      environment().write(depth, descriptor as 1 | 2, indented(lines as string)),
  ),
  /** The empty write orders this among the lines of other threads, which it affects. */
  indent: control<(change: number) => void>({}, (depth, _callee, _self, change) => {
    add(INDENT, change as number);
    return environment().write(depth, 1, "");
  }),
  terminal: control<() => Value>({}, (depth) => environment().terminal(depth)),
  send: control<(text: string) => void>({}, (depth, _callee, _self, text) =>
    environment().write(depth, 1, text as string),
  ),
  add: native({}, add),
  /** Gives the number under `key`. If there is none, `start` becomes it. */
  find: native({}, (key: string, start?: number): number | undefined => {
    const numbers = numbersToChange();
    const found = numbers[key];
    if (found === undefined && start !== undefined) numbers[key] = start;
    return found;
  }),
  remove: native({}, (key: string): number | undefined => {
    const numbers = numbersToChange();
    const found = numbers[key];
    delete numbers[key];
    return found;
  }),
};
