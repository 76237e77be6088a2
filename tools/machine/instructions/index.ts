// The two modules through which guest code reaches the machine.
import type { NativeModule } from "../../loader/volume.ts";
import { DEVICE_INSTRUCTIONS } from "../devices/index.ts";
import { Line } from "../devices/interrupt-controller.ts";
import type * as Hardware from "../interface/hardware.d.ts";
import { CORE_INSTRUCTIONS } from "./cores.ts";
import { PORT_INSTRUCTIONS } from "./ports.ts";
import { REGISTER_INSTRUCTIONS } from "./registers.ts";
import { type Implementation, moduleOf } from "./table.ts";
import { USER_INSTRUCTIONS } from "./user.ts";

export interface InstructionSet {
  readonly cpu: NativeModule;
  readonly hardware: NativeModule;
}

/** The prelude must be in place first. */
export function createInstructionSet(): InstructionSet {
  const { atomicAdd, atomicCompareAndSwap, atomicExchange, atomicLoad, busy, clock } = USER_INSTRUCTIONS;
  const privileged: Implementation<Exclude<keyof typeof Hardware, "Line">> = {
    atomicAdd,
    atomicCompareAndSwap,
    atomicExchange,
    atomicLoad,
    busy,
    clock,
    ...CORE_INSTRUCTIONS,
    ...DEVICE_INSTRUCTIONS,
    ...REGISTER_INSTRUCTIONS,
    ...PORT_INSTRUCTIONS,
  };
  return { cpu: moduleOf(USER_INSTRUCTIONS), hardware: moduleOf(privileged, { Line }) };
}
