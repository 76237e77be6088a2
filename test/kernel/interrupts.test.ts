// How handlers nest, what they may not do, kernel threads, and the settings of a line.
import { describe, expect, test } from "vitest";
import { debugSource } from "../debug/sitting.ts";
import { runShell } from "../support/machine.ts";
import { appending, editedKernel, outputOf, prints, program, run } from "./programs.ts";

const [TIMER, ALARM, RADIO] = [0, 2, 7];
/** One packet comes after 1 ms, and its handler takes 5. */
const SLOW_PACKET = `const radio = open("/dev/radio"); control(radio, { workUs: 5000, packets: 1 });`;
const LINE = `const line = (name) => table("/proc/interrupts").find((row) => row.name === name);`;

/** Each start and end of a handler, and each change of thread after the first of those. */
function story(body, options = {}) {
  const told = [];
  const onEvent = ({ kind, name, core }) => {
    if (kind === "entered" || kind === "ended")
      told.push(`${kind === "entered" ? "+" : "-"}${name}${core || ""}`);
    else if (kind === "run" && told.length > 0) told.push("run");
  };
  outputOf(body, { cores: 1, onEvent, ...options });
  return told.join(" ");
}

describe("a slow handler", () => {
  test("is cut into by a more urgent line, and only its own end reschedules", () => {
    expect(story(`${SLOW_PACKET} sleep(3);`)).toBe("+radio +alarm -alarm -radio run");
  });

  test.each([4, 5])("holds the alarm back at priority %i", (priority) => {
    expect(story(`configureInterrupt(${RADIO}, { priority: ${priority} }); ${SLOW_PACKET} sleep(3);`)).toBe(
      "+radio -radio +alarm -alarm run",
    );
  });

  test("puts off the end of a time slice, but does not lose it", () => {
    const body = `let at; ${SLOW_PACKET} const start = now();
      spawn(() => { at = now() - start; }); work(1.5); print(Math.round(at));`;
    expect(outputOf(body, { cores: 1, quantum: 3 })).toBe("6");
  });

  prints(
    "does not keep a thread that it has woken from a free core",
    `setAffinity(1); ${SLOW_PACKET} const start = now(); sleep(3); print(Math.round(now() - start));
    control(radio, { packets: 3 }); sleep(7); read(radio); read(radio); print(now() - start < 12);`,
    "3|true",
    { cores: [2, 4] },
  );

  test("holds no lock that another core's system calls need", () => {
    const body = `setAffinity(1); ${SLOW_PACKET} work(2); const start = now(); gettid(); print(now() - start < 0.1);`;
    expect(outputOf(body, { cores: 2 })).toBe("true");
  });

  prints(
    "is billed to its line, less what is nested inside, and not to the thread",
    `${LINE} const used = () => Number(table("/proc/threads")[0].time);
    spawn(() => sleep(3), { priority: 40 }); const before = used(), start = now(); ${SLOW_PACKET} work(2);
    const elapsed = now() - start; print(Math.round(elapsed), Math.floor(used() - before));
    print(Number(line("radio").time).toFixed(1), line("alarm").time < 0.05, line("alarm").latency < 0.01);`,
    "7 2|5.0 true true",
    { cores: [1] },
  );

  prints(
    "shows in /proc while it is still running",
    `${LINE} setAffinity(1); const worker = spawn(() => work(20), { cpu: 0 }); ${SLOW_PACKET} work(4);
    const used = table("/proc/threads").find(({ tid }) => tid == worker.id).time;
    print(Math.round(used), line("radio").time > 3);`,
    "1 true",
    { cores: [2] },
  );

  test("lets the watchdog end the very thread that it has interrupted", () => {
    expect(run(`${SLOW_PACKET} startWatchdog(3); work(50);`, { cores: 1 })).toMatchObject({
      status: 142,
      stderr: "",
    });
  });

  test("has a backtrace through the nesting in the debugger", () => {
    const ask = debugSource(program(`${SLOW_PACKET}\nspawn(() => sleep(3), { priority: 40 });\nwork(9);`), {
      cores: 1,
    });
    expect(ask("break onAlarm", "continue")).toMatch(/onAlarm/);
    expect(ask("backtrace")).toMatch(
      /onAlarm.*runHandler.*interrupt.*work.*radio\.ts.*receive.*onInterrupt.*runHandler.*interrupt.*main\.ts:3/s,
    );
  });
});

describe("a line", () => {
  prints(
    "stays pending while it is masked, and that counts as latency",
    `${LINE} const radio = open("/dev/radio"); configureInterrupt(${RADIO}, { masked: true });
    control(radio, { packets: 3 }); sleep(8); const { masked, core0 } = line("radio"); print(masked, core0);
    control(radio, { packets: 0 }); configureInterrupt(${RADIO}, { masked: false });
    print(read(radio).trim(), line("radio").core0, Math.floor(line("radio").latency) >= 7);`,
    "yes 0|1 1 true",
  );

  test("goes to the core that it is routed to", () => {
    expect(story(`configureInterrupt(${ALARM}, { core: 2 }); sleep(1);`, { cores: 4 })).toMatch(
      /^\+alarm2 -alarm2/,
    );
  });

  prints(
    "refuses settings that make no sense, and keeps the old ones",
    `${LINE} const tries = [[12, {}], [${RADIO}, { priority: 256 }], [${RADIO}, { priority: 9, core: 4 }],
      [${RADIO}, { masked: 1 }], [${TIMER}, { priority: 9, masked: true }], [${TIMER}, { core: 0 }]];
    print(tries.map((values) => code(() => configureInterrupt(...values))).join(), line("radio").priority, line("timer").priority);`,
    "EINVAL,EINVAL,EINVAL,EINVAL,EPERM,EPERM 0 2",
  );

  test("can be read and set from the shell", () => {
    const { stdout, stderr } = runShell(
      "interrupts alarm -p 7 -c 3; interrupts 6 --mask; interrupts disk --unmask; interrupts dsk; interrupts --mask",
    );
    expect(stdout).toMatch(/2 alarm +7 +3 +no .*6 disk +1 +0 +yes .*6 disk +1 +0 +no /s);
    expect(stderr).toMatch(/no line "dsk"\. There are: timer, .*it needs the line to change/s);
  });
});

describe("a kernel thread", () => {
  prints(
    "exists from its first use on, and has a priority like any other",
    `const kernel = () => table("/proc/threads").filter(({ pid }) => pid === "0"); setAffinity(0);
    const radio = open("/dev/radio"); print(gettid(), kernel().length);
    control(radio, { polling: true, priority: 10, workUs: 5000 }); const { tid, base } = kernel()[0]; setAffinity(0, +tid);
    const timeOfWork = () => { control(radio, { packets: 1 }); const start = now(); work(3); const ms = now() - start; read(radio); return Math.round(ms); };
    print(base, timeOfWork()); control(radio, { priority: 50 }); print(timeOfWork(), code(() => killProcess(0)));`,
    "1 0|10 3|8 ESRCH",
  );

  test("runs once more for any number of wakes that come while it works", () => {
    const kernel = editedKernel({
      "syscalls.ts": appending(`import { busy } from "sojourn:hardware";
        import { KernelThread } from "./kernel-thread.ts";
        let helper, runs = 0;
        systemCalls.set("getpid", () => runs);
        systemCalls.set("setpark", () => {
          helper ??= new KernelThread("helper", 5, () => { runs++; for (let left = 2; left > 0; ) left = busy(left); });
          helper.wake();
        });`),
    });
    const body = "setpark(); sleep(1); setpark(); setpark(); setpark(); sleep(20); print(getpid());";
    for (const cores of [1, 2]) expect(outputOf(body, { kernel, cores })).toBe("2");
  });
});

test.each([
  ["sleeps", "withKernelLock(() => waitIn(readers))", /an interrupt handler cannot block/],
  ["wakes a thread without the kernel lock", "wakeAll(readers)", /makeReady needs the kernel lock/],
  [
    "takes the kernel lock inside its own",
    "lock.acquire(); withKernelLock(() => {})",
    /lock order: the kernel lock cannot be taken while the radio lock is held/,
  ],
  ["takes its lock twice", "lock.acquire(); lock.acquire()", /already holds the radio lock/],
  [
    "misspells a register",
    'readRegister("radio", "pakcet")',
    /the radio has no register "pakcet"\. It has: on, /,
  ],
  ["misspells a device", 'readRegister("uart", "data")', /no device called "uart" has registers/],
  ["writes what it can only read", 'writeRegister("disk", "busy", true)', /"busy" can only be read/],
  [
    "hurries the disk",
    'writeRegister("disk", "command", "read"); writeRegister("disk", "block", 1)',
    /the disk is still busy/,
  ],
])("a handler that %s is a panic that says so", (_, statements, message) => {
  const kernel = editedKernel({
    "drivers/radio.ts": appending(`radioDriver.onInterrupt = () => { ${statements}; };`),
  });
  const { outcome, stderr } = run(`${SLOW_PACKET} read(radio);`, { kernel, cores: 1 });
  expect(outcome).toBe("panic");
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/drivers\/radio\.ts/);
});

test("a thread that sleeps with a driver's lock is a panic that says so", () => {
  const kernel = editedKernel({
    "drivers/radio.ts": appending("file.read = () => { lock.acquire(); waitIn(readers); };"),
  });
  expect(run(`${SLOW_PACKET} read(radio);`, { kernel }).stderr).toMatch(
    /cannot block while it holds the radio lock/,
  );
});
