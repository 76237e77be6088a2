// Runs a machine at a terminal. Its clock is held to the wall clock, and while it is idle the host sleeps.

import { NOBODY, type Onlooker, Pacer } from "../live/pacer.ts";
import type { Arrival } from "../machine/host-input.ts";
import type { Limits } from "../system/run.ts";
import type { Boot } from "../system/system.ts";
import { BufferedOutput, wantsColour, writeFully } from "./streams.ts";

/** Ctrl-\ stops the emulator itself, whatever state the kernel is in. */
const QUIT_KEY = 0x1c;

/** The exit status after each. Windows has no number for some of them. */
const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 };

/** Sequences that leave a terminal changed, each with the one that changes it back. */
const MODES = [
  ["\x1b[?1049h", "\x1b[?1049l"],
  ["\x1b[?25l", "\x1b[?25h"],
  ["\x1b[?2004h", "\x1b[?2004l"],
  ["\x1b[?7l", "\x1b[?7h"],
];

/** Holds the host's terminal in raw mode, and puts it back however the emulator ends. */
class HostTerminal {
  private readonly toUndo = new Set<string>();

  constructor() {
    process.stdin.setRawMode(true);
    process.on("exit", () => this.restore());
    for (const [signal, status] of Object.entries(SIGNALS)) process.on(signal, () => process.exit(status));
  }

  observe(text: string): void {
    if (!text.includes("\x1b[")) return;
    if (/\[[\d;]+m/.test(text)) this.toUndo.add("\x1b[0m");
    for (const [on, off] of MODES) {
      const order = text.lastIndexOf(on) - text.lastIndexOf(off);
      if (order > 0) this.toUndo.add(off);
      else if (order < 0) this.toUndo.delete(off);
    }
  }

  private restore(): void {
    writeFully(1, [...this.toUndo].join(""));
    process.stdin.setRawMode(false);
  }
}

function windowSize(): Arrival {
  return { kind: "resize", size: { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 } };
}

/** Ends the host process when the machine powers off. */
export function runInteractively(
  boot: Boot,
  limits: Limits,
  verbose: boolean,
  onlooker: Onlooker = NOBODY,
): void {
  const output = new BufferedOutput();
  const arrivals: Arrival[] = [windowSize()];
  const machine = boot({
    interactive: true,
    colour: wantsColour(),
    verbose,
    arrivals: () => arrivals.splice(0),
    nextInput: () => null,
    output(channel: 1 | 2, text: string): void {
      terminal.observe(text);
      output.write(channel, text);
    },
  });
  const terminal = new HostTerminal();

  const pacer = new Pacer(machine, limits, onlooker, setImmediate, () => {
    output.flush();
    onlooker.look();
    const { ending } = machine;
    if (ending !== undefined) onlooker.leave(() => process.exit(ending.status));
  });
  const deliver = (arrival: Arrival): void => {
    // An idle machine's clock has stood still. It must reach the present before the key does.
    pacer.reachPresent();
    arrivals.push(arrival);
    pacer.catchUp();
  };

  process.stdin.on("data", (bytes: Buffer) => {
    if (!bytes.includes(QUIT_KEY)) return deliver({ kind: "keys", bytes: [...bytes] });
    writeFully(2, "\n");
    process.exit(SIGNALS.SIGQUIT);
  });
  for (const event of ["end", "error"]) process.stdin.on(event, () => deliver({ kind: "hang-up" }));
  process.stdout.on("resize", () => deliver(windowSize()));
  onlooker.attach(machine, pacer);
  pacer.catchUp();
}
