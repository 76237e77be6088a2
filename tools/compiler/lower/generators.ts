// `yield` and `yield*`. A generator pauses by handing its own frame to whoever resumed it.
import type { YieldExpression } from "oxc-parser";
import { literal, type Operand, UNDEFINED } from "../ir.ts";
import type { Builder } from "./builder.ts";
import { describe } from "./calls.ts";
import { lowerReturn } from "./control.ts";
import { lowerExpression } from "./expressions.ts";

/** Carries out a command `[method, value]`, where the method is "next", "throw" or "return". */
function obey(builder: Builder, command: Operand): Operand {
  const field = (index: number): Operand =>
    builder.emit({ op: "get", step: false }, command, literal(index), command);
  const [method, value] = [field(0), field(1)];
  builder.ifElse(builder.binary("===", method, literal("throw")), () => builder.throw(value));
  builder.ifElse(builder.binary("===", method, literal("return")), () => lowerReturn(builder, value));
  return value;
}

/** The pause between binding a generator's parameters and its first `next()`. */
export function startGenerator(builder: Builder): void {
  builder.scoped(() => obey(builder, builder.emit({ op: "pause", startsGenerator: true }, UNDEFINED)));
}

export function lowerYield(builder: Builder, node: YieldExpression): Operand {
  const value = node.argument ? lowerExpression(builder, node.argument) : UNDEFINED;
  const pause = (yielded: Operand): Operand => builder.emit({ op: "pause", startsGenerator: false }, yielded);
  builder.at(node);
  if (!node.delegate || node.argument === null) return obey(builder, pause(value));

  // Commands go to the inner iterator, until it answers with something other than "yield".
  const iterator = builder.runtimeStep("iterate", value, literal(describe(builder, node.argument)));
  const command = builder.emit({ op: "array" }, literal("next"), UNDEFINED);
  const [again, done] = [builder.newBlock(), builder.newBlock()];
  builder.enter(again);
  const answer = builder.runtimeStep("delegate", iterator, command);
  builder.jumpUnless(builder.binary("===", builder.get(answer, literal(0)), literal("yield")), done);
  builder.move(command, pause(builder.get(answer, literal(1))));
  builder.jump(again, done);
  return obey(builder, answer);
}
