// Leaving early: `break`, `continue`, `return` and `throw`, and the `finally` clauses on their way.
import { type Block, literal, type Operand, type Register } from "../ir.ts";
import type { Builder } from "./builder.ts";

/** A statement that `break`, and for a loop `continue`, can name. */
export interface JumpTarget {
  readonly kind: "loop" | "switch" | "label";
  readonly labels: readonly string[];
  readonly breakTo: Block;
  readonly continueTo?: Block;
}

/** A `finally` clause. Each way in sets `selector` to say how to go on afterwards. */
interface Finalizer {
  readonly kind: "finally";
  readonly entry: Block;
  readonly selector: Register;
  /** What is being thrown or returned meanwhile. */
  readonly pending: Register;
  readonly continuations: (() => void)[];
}

export type Enclosure = JumpTarget | Finalizer;

const COMPLETED = -1;
const THROWN = -2;

export function within(builder: Builder, enclosure: Enclosure, body: () => void): void {
  builder.enclosures.push(enclosure);
  body();
  builder.enclosures.pop();
}

function runFinalizer(builder: Builder, finalizer: Finalizer, continuation: () => void): void {
  builder.move(finalizer.selector, literal(finalizer.continuations.push(continuation) - 1));
  builder.jump(finalizer.entry);
}

export function lowerJump(builder: Builder, kind: "break" | "continue", label: string | undefined): void {
  for (const enclosure of builder.enclosures.toReversed()) {
    if (enclosure.kind === "finally") {
      runFinalizer(builder, enclosure, () => lowerJump(builder, kind, label));
      return;
    }
    const to = kind === "break" ? enclosure.breakTo : enclosure.continueTo;
    if (to && (label === undefined ? enclosure.kind !== "label" : enclosure.labels.includes(label))) {
      builder.jump(to);
      return;
    }
  }
  builder.unit.source.refuse(builder.offset, `${kind} has no loop to act on here`);
}

export function lowerReturn(builder: Builder, value: Operand): void {
  const finalizer = builder.enclosures.findLast((enclosure) => enclosure.kind === "finally");
  if (finalizer === undefined) {
    builder.point("return", builder.end, value);
    builder.exit({ op: "return", value: builder.adaptResult?.(value) ?? value });
  } else {
    builder.move(finalizer.pending, value);
    runFinalizer(builder, finalizer, () => lowerReturn(builder, finalizer.pending));
  }
}

/** Lowers `body`, and `recover` for whatever it throws. */
export function tryCatch(builder: Builder, body: () => void, recover: (exception: Register) => void): void {
  const outer = builder.handler;
  const handler = { block: builder.newBlock(), exception: builder.register() };
  const end = builder.newBlock();
  builder.handler = handler;
  builder.enter(builder.newBlock());
  builder.scoped(body);
  builder.handler = outer;
  builder.jump(end, handler.block);
  builder.scoped(() => recover(handler.exception));
  builder.enter(end);
}

/** Lowers `body`, and `finalize` for every way out of it. `finalize` can ask whether that way is a throw. */
export function tryFinally(builder: Builder, body: () => void, finalize: (thrown: Operand) => void): void {
  const [entry, selector, pending] = [builder.newBlock(), builder.register(), builder.register()];
  const finalizer: Finalizer = { kind: "finally", entry, selector, pending, continuations: [] };
  const selected = (index: number): Operand => builder.binary("===", selector, literal(index));
  const { offset } = builder;
  tryCatch(
    builder,
    () => {
      within(builder, finalizer, body);
      builder.move(selector, literal(COMPLETED));
    },
    (exception) => {
      builder.move(pending, exception);
      builder.move(selector, literal(THROWN));
    },
  );
  builder.enter(entry);
  builder.scoped(() => finalize(selected(THROWN)));
  builder.offset = offset;
  builder.scoped(() => builder.ifElse(selected(THROWN), () => builder.throw(pending)));
  for (const [index, continuation] of finalizer.continuations.entries()) {
    builder.scoped(() => builder.ifElse(selected(index), continuation));
  }
}
