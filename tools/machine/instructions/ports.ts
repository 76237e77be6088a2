// The privileged instructions for the ports to the host: choices, disks and the trace. None is part of the
// machine's state. `interface/hardware.d.ts` says what each does.
import { Handle, type Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { copyAcross } from "../copy.ts";
import type { Disk } from "../interface/hardware.d.ts";
import { Capture } from "../trace-port.ts";
import { instruction, opened, statistic, textOf } from "./table.ts";

export const PORT_INSTRUCTIONS = {
  hasPassed: instruction((deadline: number) => {
    const { machine } = active;
    machine.ticks();
    return machine.options.choices.hasPassed(machine.toTicks(deadline), machine.time);
  }),
  chosenWake: instruction(() => active.machine.options.choices.takeWake()),

  readDisk: instruction((disk: Value, path: Value, withContents: Value) =>
    copyAcross(
      active.machine.options.host.readDisk(textOf(disk) as Disk, textOf(path), withContents === true),
    ),
  ),

  writeTrace: instruction((event: object) => active.machine.writeTrace(event)),
  serialNumber: instruction((object: object) => active.machine.trace.serialNumber(object)),
  startCapture: statistic(() => {
    const capture = new Capture();
    active.machine.trace.listeners.add(capture.listener);
    active.machine.trace.captures.add(capture);
    return new Handle(capture);
  }),
  readCapture: instruction((handle: Value) => {
    const capture = opened(handle, Capture, "a capture");
    const { events, lost } = capture;
    capture.events = [];
    capture.lost = 0;
    return copyAcross({ events, lost });
  }),
  stopCapture: instruction((handle: Value) => {
    const capture = opened(handle, Capture, "a capture");
    active.machine.trace.listeners.delete(capture.listener);
    active.machine.trace.captures.delete(capture);
  }),
};
