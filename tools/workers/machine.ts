// A live machine in a worker. It answers the same requests as one that `sojourn web` runs in a terminal.
import { defer } from "../browser/tasks.ts";
import { Output } from "../live/output.ts";
import { Pacer } from "../live/pacer.ts";
import { CONTROL_C, type Configuration, type Notice, poweredOff, type Request } from "../live/protocol.ts";
import { Reporter } from "../live/reporter.ts";
import type { Arrival, WindowSize } from "../machine/host-input.ts";
import { NO_LIMITS } from "../system/run.ts";
import type { Boot } from "../system/system.ts";

/** Of what one slice prints, only so much is shown. That is more than the terminal can scroll back through. */
const LONGEST_PIECE = 2 ** 20;

export type MachineNotice = Notice | { readonly kind: "output"; readonly bytes: Uint8Array };

export class LiveMachine {
  private readonly arrivals: Arrival[];
  private readonly output: Output;
  private readonly reporter: Reporter;
  private readonly pacer: Pacer;
  private isOutputFull = false;
  private hasEnded = false;

  /** Throws a `LoadError` if the kernel or the program does not compile. */
  constructor(
    boot: Boot,
    { program, speed }: Configuration,
    size: WindowSize,
    notify: (notice: MachineNotice) => void,
  ) {
    let printed = "";
    this.arrivals = [{ kind: "resize", size }];
    const machine = boot({
      interactive: true,
      colour: true,
      verbose: program === "",
      arrivals: () => this.arrivals.splice(0),
      nextInput: () => null,
      output(_channel: 1 | 2, text: string): void {
        printed = (printed + text).slice(-LONGEST_PIECE);
      },
    });
    const hold = (isFull: boolean) => (): void => {
      this.isOutputFull = isFull;
    };
    this.output = new Output({ pause: hold(true), resume: hold(false) }, (bytes) =>
      notify({ kind: "output", bytes }),
    );
    const reporter = new Reporter(speed, { send: notify, end: (done) => done() });
    this.reporter = reporter;
    const onlooker = {
      patienceMs: reporter.patienceMs,
      isBehind: (): boolean => this.hasEnded || this.isOutputFull || reporter.isBehind(),
    };
    this.pacer = new Pacer(machine, NO_LIMITS, onlooker, defer, () => {
      // A host's terminal driver would add the carriage returns.
      if (printed !== "") this.output.write(printed.replaceAll("\n", "\r\n"));
      printed = "";
      reporter.look();
      const { ending } = machine;
      if (ending === undefined) return;
      this.hasEnded = true;
      this.output.drain();
      reporter.leave(() => notify(poweredOff(ending.status)));
    });
    reporter.attach(machine, this.pacer);
  }

  /** The worker can then boot another. */
  switchOff(): void {
    this.hasEnded = true;
    this.reporter.leave(() => undefined);
  }

  obey(request: Request): void {
    if (this.hasEnded || request.kind === "configure") return;
    if (request.kind === "keys") {
      if (request.text.includes(CONTROL_C)) this.output.flush();
      this.deliver({ kind: "keys", bytes: [...new TextEncoder().encode(request.text)] });
    } else if (request.kind === "resize") {
      this.deliver({ kind: "resize", size: { columns: request.columns, rows: request.rows } });
    } else if (request.kind === "shown") {
      const wasFull = this.isOutputFull;
      this.output.acknowledge(request.bytes);
      if (wasFull) this.pacer.catchUp();
    } else this.reporter.obey(request);
  }

  private deliver(arrival: Arrival): void {
    // An idle machine's clock has stood still. It must reach the present before the key does.
    this.pacer.reachPresent();
    this.arrivals.push(arrival);
    this.pacer.catchUp();
  }
}
