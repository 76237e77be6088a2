// Under `run`, the broken programs show their bugs, and the correct ones stand larger sizes.
import { expect, test } from "vitest";
import { runShell } from "../support/machine.ts";
import { runCommand } from "./programs.ts";

const RESET_BY_WATCHDOG = 142;

test.each([
  ["bank bare", 1, "an update was lost"],
  ["spooler bare", 1, "is never printed"],
  ["exclusion flag", 1, "enters while another thread is inside"],
  ["exclusion park", 3, "is parked, and no thread is left to unpark it"],
  ["exclusion alternation", RESET_BY_WATCHDOG, "If a turn never comes"],
  ["blocking-lock no-recheck", 3, "leaves, waking nobody"],
  ["join no-state", 3, 'main waits for cond "finished"'],
  ["join no-lock", 3, 'main waits for cond "finished"'],
  ["prodcons if", 1, "the buffer is empty"],
  ["prodcons one-cond", 3, 'producer waits for cond "changed"'],
  ["prodcons mutex-first", 3, 'holds mutex "mutex" and waits for semaphore "full"'],
  ["matrix no-signal", 1, "was overwritten before it was read"],
  ["allocator signal", 3, 'small waits for cond "freed"'],
  ["readers-writers unguarded-count", 3, 'waits for semaphore "room"'],
  ["barrier counter", RESET_BY_WATCHDOG, "T3 finishes round 2\nT3 counts 1 of 3\n"],
  ["philosophers naive", 3, "The cycle: P0"],
  ["barbershop look-then-sleep", 3, 'waits for semaphore "haircutDone"'],
  ["water open-door", 1, "a molecule has 0 of hydrogen and 2 of oxygen"],
  ["smokers grab", 3, 'main waits for semaphore "smoked"'],
  ["monitor mesa-if", 1, "was woken for a loaf, but it is gone"],
  ["atomicity bare", 1, "Cannot read properties of null"],
  ["ordering bare", 1, "Cannot read properties of undefined"],
])("%s shows its bug", (command, status, symptom) => {
  const report = runCommand(command);
  expect(report.status).toBe(status);
  expect(report.stdout + report.stderr).toContain(symptom);
});

test("a spin lock hangs one core under priorities, and only then", () => {
  const statusOf = (variant, options) => runCommand(`spin-inversion ${variant}`, options).status;
  expect(statusOf("spin", { cores: 1 })).toBe(RESET_BY_WATCHDOG);
  expect([
    statusOf("spin"),
    statusOf("spin", { cores: 1, sched: "rr" }),
    statusOf("inherit", { cores: 1 }),
  ]).toEqual([0, 0, 0]);
});

test("a livelock still starts while another program has the watchdog", () => {
  const { stdout } = runShell("barrier counter >/tmp/log & sleep 20ms; spin-inversion spin");
  expect(stdout).toMatch(/press Ctrl-C.*high has the lock/s);
});

test.each([
  ["bank locked --rounds 10", /^balance: 150$/gm, 1],
  ["spooler locked --jobs 9", /is in slot/g, 9],
  ["exclusion setpark --threads 6 --rounds 3", /is inside/g, 18],
  ["blocking-lock recheck --threads 9", /has the lock/g, 9],
  ["prodcons if --consumers 1 --items 12 --capacity 3", /takes/g, 12],
  ["prodcons two-conds --producers 3 --consumers 4 --items 5 --capacity 2", /takes/g, 15],
  ["prodcons semaphores --producers 3 --consumers 4 --items 5 --capacity 2", /takes/g, 15],
  ["matrix signal --matrices 10", /M\^10 = \[\[89,55\],\[55,34\]\]/g, 1],
  ["webserver pool --workers 5 --requests 20", /serves/g, 20],
  ["readers-writers readers-first --readers 4 --writers 3", /reads$|writes$/gm, 14],
  ["readers-writers fair --readers 4 --writers 3", /reads$|writes$/gm, 14],
  ["barrier blocking --threads 7 --rounds 3", /finishes/g, 21],
  ["philosophers left-handed --seats 7 --meals 3", /eats/g, 21],
  ["philosophers semaphores --seats 7 --meals 3", /eats/g, 21],
  ["philosophers monitor --seats 2 --meals 3", /eats/g, 6],
  ["barbershop semaphores --customers 9 --chairs 4", /haircut|leaves/g, 9],
  ["water shut-door --molecules 7", /H2O/g, 7],
  ["smokers pushers --rounds 12", /smokes/g, 12],
  ["monitor hoare-if --customers 7", /takes a loaf/g, 7],
  ["monitor mesa-while --customers 7", /takes a loaf/g, 7],
])("%s", (command, event, times) => {
  for (const cores of [1, 4]) {
    const { status, stdout, stderr } = runCommand(command, { cores, seed: cores });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout.match(event)).toHaveLength(times);
  }
});
