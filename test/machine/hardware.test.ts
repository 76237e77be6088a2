// The hardware as a kernel sees it. Each test boots a few lines in place of the kernel.
import { expect, test } from "vitest";
import { folderWith, runSource } from "../support/machine.ts";

const PREAMBLE = `import * as hardware from "sojourn:hardware";
  const { Line, clock, halt, setAlarm, setTimer, setWatchdog } = hardware;
  const say = (text) => hardware.uartTransmit(1, text + "|");
  const spin = (ms) => { for (const end = clock() + ms; clock() < end; ); };
  const nameOf = (line) => Object.keys(Line).find((name) => Line[name] === line);
  let onInterrupt = (line) => {
    say(nameOf(line) + " on " + hardware.coreIndex() + " at " + Math.floor(clock()));
    hardware.endOfInterrupt(line);
  };
  hardware.setTrapHandlers({ systemCall() {}, interrupt: (line) => onInterrupt(line) });
  const wire = (line, priority, core = 0) => { hardware.configureLine(line, priority, core); hardware.maskLine(line, false); };`;

function boot(body) {
  const kernel = folderWith({ "main.ts": `${PREAMBLE} ${body}; hardware.powerOff("exit", 0);` });
  const { stdout, stderr } = runSource("", { kernel, cores: 2 });
  return stdout.slice(0, -1) + stderr;
}

test.each([
  [
    "timers wake a halted core in the order of time",
    `wire(Line.timer, 1); wire(Line.alarm, 1); wire(Line.watchdog, 1);
    setTimer(70); setAlarm(5); setWatchdog(100000); halt(); halt(); halt()`,
    "alarm on 0 at 5|timer on 0 at 70|watchdog on 0 at 100000",
  ],
  [
    "setting a timer again replaces it, and tells what was left",
    `wire(Line.timer, 1); setTimer(3); spin(1.2); say(setTimer(10).toFixed(1)); halt()`,
    "1.8|timer on 0 at 11",
  ],
  [
    "a timer that is switched off takes back its pending interrupt",
    `wire(Line.timer, 1); setTimer(0.5); spin(1); say(setTimer(Infinity)); hardware.enableInterrupts(); spin(1)`,
    "0",
  ],
  [
    "interrupts wait while they are off, and then come by priority",
    `wire(Line.timer, 2); wire(Line.alarm, 1); wire(Line.watchdog, 3);
    setAlarm(0.1); setTimer(0.2); setWatchdog(0.3); spin(2); say("on"); hardware.enableInterrupts(); say("after")`,
    "on|watchdog on 0 at 2|timer on 0 at 2|alarm on 0 at 2|after",
  ],
  [
    "a masked line comes as soon as it is unmasked",
    `hardware.enableInterrupts(); setAlarm(0.5); spin(2); hardware.maskLine(Line.alarm, false); say("after")`,
    "alarm on 0 at 2|after",
  ],
  [
    "a device's line goes where it is routed, and each core has its own timer",
    `wire(Line.alarm, 1, 1); wire(Line.timer, 1);
    hardware.startCore(1, () => { setTimer(4); for (;;) halt(); });
    setAlarm(2); setTimer(6); halt(); say(hardware.interruptCounts(Line.alarm))`,
    "alarm on 1 at 2|timer on 1 at 4|timer on 0 at 6|0,1",
  ],
  [
    "one core interrupts another",
    `wire(Line.interProcessor, 1);
    hardware.startCore(1, () => { for (;;) halt(); });
    spin(1); hardware.interruptCore(1); spin(0.1)`,
    "interProcessor on 1 at 1",
  ],
  [
    "only a more urgent line interrupts a handler before its end-of-interrupt",
    `wire(Line.timer, 1); wire(Line.alarm, 2); wire(Line.watchdog, 3);
    const plain = onInterrupt;
    onInterrupt = (line) => {
      onInterrupt = plain;
      hardware.enableInterrupts(); spin(2); say("end"); hardware.endOfInterrupt(line); say("returning");
    };
    setAlarm(0.1); setTimer(0.5); setWatchdog(1.2); halt()`,
    "watchdog on 0 at 1|end|timer on 0 at 2|returning",
  ],
])("%s", (_, body, expected) => {
  expect(boot(body)).toBe(expected);
});

test.each([
  ["halt()", "no interrupt can ever come"],
  ["hardware.startCore(2, halt)", "from 0 to 1"],
  ["hardware.maskLine(99, true)", "an interrupt line"],
  ["hardware.switchContext({})", "expected a context"],
  ["hardware.enableInterrupts(); hardware.switchContext(hardware.currentContext())", "interrupts off"],
  ["setTimer(NaN)", "must be a number"],
])("%s is a panic", (body, cause) => {
  expect(boot(body)).toMatch(new RegExp(`^kernel panic on core 0.*${cause}`));
});

test("a program cannot import the privileged instructions", () => {
  expect(() => runSource(`import { halt } from "sojourn:hardware"; halt();`)).toThrow(/main\.ts:1:/);
});
