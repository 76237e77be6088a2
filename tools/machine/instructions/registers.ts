// The two instructions that reach any device's registers. `interface/hardware.d.ts` lists the registers.
import type { Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { Device, type Register } from "../devices/device.ts";
import { NEVER } from "../time.ts";
import { INTERACTION, instruction, textOf } from "./table.ts";

function registerOf(deviceName: Value, name: Value): Register {
  const { machine } = active;
  const device: unknown = Reflect.get(machine.devices, textOf(deviceName));
  if (!(device instanceof Device) || device.registers === undefined)
    throw new TypeError(`no device called "${deviceName}" has registers`);
  const { registers } = device;
  if (!Object.hasOwn(registers, textOf(name))) {
    const known = Object.keys(registers).join(", ");
    throw new TypeError(`the ${deviceName} has no register "${name}". It has: ${known}`);
  }
  // The device may act before the kernel's next step.
  machine.notice(INTERACTION);
  active.core.polled = name === "busy" && device.nextEventAt !== NEVER ? device : undefined;
  return registers[textOf(name)];
}

export const REGISTER_INSTRUCTIONS = {
  readRegister: instruction((device: Value, name: Value) => {
    const { read } = registerOf(device, name);
    if (read === undefined) throw new TypeError(`the ${device}'s register "${name}" can only be written`);
    return read();
  }),
  writeRegister: instruction((device: Value, name: Value, value: Value) => {
    const { write } = registerOf(device, name);
    if (write === undefined) throw new TypeError(`the ${device}'s register "${name}" can only be read`);
    write(value);
  }),
};
