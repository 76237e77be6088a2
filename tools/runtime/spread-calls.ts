// Calls whose arguments come from an array. The host puts them on its stack, whose size must not decide
// whether a program works. So there is a limit, and a long list waits until that stack is empty.
import { refuseCall } from "./advice.ts";
import { hostContinuation } from "./execution.ts";
import { suspend } from "./processor.ts";
import { Closure, type Code, ROUTINE, type Value } from "./values.ts";

const MOST_ARGUMENTS = 32_767;
const FEW_ARGUMENTS = 128;

type Kind = "call" | "construct";

function codeFor(kind: Kind, callee: Value, text: string): Code {
  return kind === "call" ? Closure.code(callee, text) : Closure.constructorCode(callee, text);
}

const LONG_CALL = hostContinuation("apply", (depth, _, [kind, callee, self, values]) =>
  codeFor(kind as Kind, callee, "")(depth + 1, callee as Closure, self, ...(values as Value[])),
);

/** Makes the operation that calls or constructs. `text` names the callee in an error. */
export function spreadCall(
  kind: Kind,
): (depth: number, callee: Value, self: Value, values: Value, text: string) => Value {
  return (depth, callee, self, values, text) => {
    if (kind === "call" && (callee as Closure | undefined)?.[ROUTINE] === undefined) refuseCall(text, self);
    const code = codeFor(kind, callee, text);
    const list = values as Value[];
    if (list.length <= FEW_ARGUMENTS) return code(depth + 1, callee as Closure, self, ...list);
    if (list.length > MOST_ARGUMENTS) {
      throw new RangeError(`Too many arguments: a call takes at most ${MOST_ARGUMENTS}, so use a loop`);
    }
    return suspend((execution) => {
      const registers = [kind, callee, self, values];
      execution.top = { closure: LONG_CALL, site: 0, waiting: true, registers, depth, caller: execution.top };
      return "continue";
    });
  };
}
