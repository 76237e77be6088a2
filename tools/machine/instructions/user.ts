// The instructions of "sojourn:cpu". `interface/cpu.d.ts` says what each does.
import { control, native } from "../../runtime/natives/define.ts";
import { Handle, isObject, type Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { Address } from "../context.ts";
import type * as Cpu from "../interface/cpu.d.ts";
import { addInvariant, refuseInInvariant } from "../invariants.ts";
import { drain } from "../store-buffer.ts";
import { trap } from "../traps.ts";
import { askChecker } from "./checker.ts";
import { type Implementation, instruction, statistic } from "./table.ts";

function wordAt(address: Value, writes: boolean): Cpu.Word<Value> {
  if (isObject(address) && typeof address.value !== "function" && Object.hasOwn(address, "value")) {
    if (!active.machine.isTesting) active.machine.fetchLine(address, writes);
    else if (writes) refuseInInvariant("change an Atomic");
    return address as Value as Cpu.Word<Value>;
  }
  throw new TypeError("an atomic instruction needs an object with a plain `value` property");
}

function exchange(word: Cpu.Word<Value>, value: Value): Value {
  const old = word.value;
  word.value = value;
  return old;
}

export const USER_INSTRUCTIONS: Implementation<keyof typeof Cpu> = {
  atomicLoad: native({ reads: [0], atomic: true }, (address: Value) => wordAt(address, false).value),
  atomicExchange: native({ writes: [0], atomic: true }, (address: Value, value: Value) =>
    exchange(wordAt(address, true), value),
  ),
  atomicCompareAndSwap: native(
    { writes: [0], atomic: true },
    (address: Value, expected: Value, value: Value) => {
      // As on real hardware, it takes the line for writing even if it then fails.
      const word = wordAt(address, true);
      const matches = word.value === expected || Object.is(word.value, expected);
      if (matches) word.value = value;
      return matches;
    },
  ),
  atomicAdd: native({ writes: [0], atomic: true }, (address: Value, amount: Value) => {
    const word = wordAt(address, true);
    if (typeof word.value !== "number" || typeof amount !== "number")
      throw new TypeError("only numbers can be added");
    return exchange(word, word.value + amount);
  }),
  addressOf: instruction((word: Value) => {
    if (!isObject(word)) throw new TypeError("addressOf needs a word");
    return new Handle(new Address({ word }));
  }),
  // All that a fence does is to be seen as an atomic write, which drains the store buffer if there is one.
  fence: native({ writes: [], atomic: true }, () => undefined),
  busTransactions: statistic(() => active.machine.bus.transactions),

  trap: control({}, (depth, _callee, _self, name, ...values) => trap(depth, name, values)),

  clock: instruction(() => active.machine.now()),
  busy: instruction((ms: number) => {
    refuseInInvariant("work");
    return active.machine.busy(active.machine.toTicks(Math.min(ms, Number.MAX_VALUE)));
  }),

  choose: instruction((count: Value) => {
    refuseInInvariant("choose");
    if (Number.isSafeInteger(count) && (count as number) > 0)
      return active.machine.options.choices.choose(count as number);
    throw new RangeError("choose needs a whole number, 1 or more");
  }),
  watch: instruction((test: Value) => {
    drain(active.core);
    return addInvariant(test);
  }),
  progress: instruction(() => active.machine.notice({ kind: "progress" })),
  askChecker,
};
