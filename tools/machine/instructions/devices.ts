// The privileged instructions for devices. `interface/hardware.d.ts` says what each does.
import { Handle, type Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { copyAcross } from "../copy.ts";
import { LINES, Line } from "../devices/interrupt-controller.ts";
import { Capture } from "../devices/trace-port.ts";
import type { Disk } from "../interface/hardware.d.ts";
import { NEVER, toMs, toTicks } from "../time.ts";
import { coreAt } from "./cores.ts";
import { below, INTERACTION, instruction, opened, statistic } from "./table.ts";

function lineAt(line: Value): number {
  return below(LINES, line, "an interrupt line");
}

function textOf(value: Value): string {
  if (typeof value === "string") return value;
  throw new TypeError("the hardware expected a string here");
}

function setTimer(ms: number): number {
  const { machine, core } = active;
  const now = machine.ticks();
  // A timer that has fired reads as zero, and setting it again takes back an interrupt that is still pending.
  const left =
    core.timerAt === NEVER && (machine.controller.pending[core.index] >> Line.timer) & 1 ? now : core.timerAt;
  machine.controller.withdraw(Line.timer, core.index);
  core.timerAt = ms === NEVER ? NEVER : now + toTicks(ms) + machine.options.choices.jitter();
  machine.expect(core.timerAt);
  return toMs(Math.max(0, left - now));
}

export const DEVICE_INSTRUCTIONS = {
  configureLine: instruction((line: Value, priority: Value, core: Value) => {
    const { controller } = active.machine;
    controller.priorities[lineAt(line)] = below(256, priority, "a line's priority");
    controller.routes[lineAt(line)] = coreAt(core).index;
  }),
  maskLine: instruction((line: Value, masked: Value) => {
    const { machine } = active;
    const bit = 1 << lineAt(line);
    machine.controller.masked = masked ? machine.controller.masked | bit : machine.controller.masked & ~bit;
    for (const core of machine.cores) machine.attend(core, machine.ticks());
  }),
  endOfInterrupt: instruction((line: Value) => {
    active.machine.controller.finish(lineAt(line), active.core.index);
    active.machine.attend(active.core, active.core.time);
  }),
  interruptCore: instruction((index: Value) => {
    active.machine.notice(INTERACTION);
    active.machine.raise(Line.interProcessor, active.machine.ticks(), coreAt(index));
  }),
  interruptCounts: statistic((line: Value) => [...active.machine.controller.counts[lineAt(line)]]),

  setTimer: instruction(setTimer),
  setAlarm: instruction((time: number) => {
    const { machine } = active;
    machine.alarmAt = Math.max(toTicks(time), machine.ticks());
    machine.expect(machine.alarmAt);
  }),
  hasPassed: instruction((deadline: number) => {
    const { machine } = active;
    machine.ticks();
    return machine.options.choices.hasPassed(toTicks(deadline), machine.time);
  }),
  chosenWake: instruction(() => active.machine.chosenWake()),
  setWatchdog: instruction((ms: number) => {
    const { machine } = active;
    machine.controller.withdraw(Line.watchdog, machine.controller.routes[Line.watchdog]);
    machine.watchdogAt = machine.ticks() + toTicks(ms);
    machine.expect(machine.watchdogAt);
  }),

  uartReceive: instruction(() => active.machine.uart.receive()),
  uartRequest: instruction(() => {
    const { machine } = active;
    if (machine.options.parameters.interactive) return;
    const bytes = machine.uart.closed ? null : machine.options.door.nextInput();
    if (bytes === null) machine.uart.closed = true;
    else machine.uart.deliver(bytes);
    machine.raise(Line.uart, machine.ticks());
  }),
  uartTransmit: instruction((channel: Value, text: Value) => {
    active.machine.notice(INTERACTION);
    active.machine.options.output(channel === 2 ? 2 : 1, textOf(text));
  }),
  windowSize: instruction(() => ({ ...active.machine.uart.size })),

  readDisk: instruction((disk: Value, path: Value, withContents: Value) =>
    copyAcross(
      active.machine.options.door.readDisk(textOf(disk) as Disk, textOf(path), withContents === true),
    ),
  ),

  writeTrace: instruction((event: object) => active.machine.writeTrace(event)),
  serialNumber: instruction((object: object) => active.machine.trace.serialNumber(object)),
  startCapture: statistic(() => {
    const capture = new Capture();
    active.machine.trace.listeners.add(capture.listener);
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
    active.machine.trace.listeners.delete(opened(handle, Capture, "a capture").listener);
  }),
};
