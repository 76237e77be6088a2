// A shell at a terminal, inside the test's own process. Time passes only when the test says so.
import { onTestFinished, vi } from "vitest";
import { Pacer } from "../../tools/live/pacer.ts";
import { toMs, toTicks } from "../../tools/machine/time.ts";
import { NO_LIMITS } from "../../tools/system/run.ts";
import { folderWith, jobFor, system } from "./machine.ts";

export class LiveMachine {
  output = "";
  #arrivals = [];

  constructor({ files, columns = 80, rows = 40, ...settings } = {}) {
    this.resize(columns, rows);
    this.machine = system.bootFor(jobFor({ ...settings, program: "sh", directory: folderWith(files) }))({
      interactive: true,
      colour: false,
      verbose: false,
      arrivals: () => this.#arrivals.splice(0),
      nextInput: () => null,
      output: (_channel, text) => {
        this.output += text;
      },
    });
  }

  /** The onlooker gets a pacer whose wall clock stands still, and timers that wait for `runTimers`. */
  watchWith(onlooker) {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const pacer = new Pacer(
      this.machine,
      NO_LIMITS,
      onlooker,
      () => {},
      () => onlooker.look(),
    );
    onlooker.attach(this.machine, pacer);
  }

  runTimers() {
    vi.runOnlyPendingTimers();
  }

  resize(columns, rows) {
    this.#arrivals.push({ kind: "resize", size: { columns, rows } });
  }

  type(text) {
    this.#arrivals.push({ kind: "keys", bytes: [...Buffer.from(text)] });
  }

  pass(ms) {
    this.machine.advance(toTicks(toMs(this.machine.time) + ms));
  }

  enter(line, ms) {
    this.type(`${line}\r`);
    this.pass(ms);
  }
}
