// The instruction that reaches the checker on the host. `interface/cpu.d.ts` says what it does.
import { native } from "../../runtime/natives/define.ts";
import type { Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { copyAcross } from "../copy.ts";

export const askChecker = native({ reads: [0] }, (request: Value) => {
  const { machine, core } = active;
  const { checker } = machine.options.host;
  return checker
    ? copyAcross(checker.ask(copyAcross(request), core.context.space ?? core, machine.position))
    : null;
});
