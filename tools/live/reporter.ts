// Tells the page what a machine does, and obeys its controls.
//
// No event is ever skipped. One report is on its way at a time, and when too many events wait for the next,
// the machine stops until the page has caught up. Time is virtual, so the guest cannot tell.
import type { StampedEvent } from "../../base/trace/events.ts";
import { Line } from "../machine/devices/interrupt-controller.ts";
import type { Machine } from "../machine/machine.ts";
import { toMs } from "../machine/time.ts";
import { cleanEvent } from "../view/events.ts";
import type { Onlooker, Pacer } from "./pacer.ts";
import type { Control, LineState, Report } from "./protocol.ts";

const MOST_WAITING_EVENTS = 2000;
const REPORT_EVERY_MS = 25;

const LINE_NAMES = new Map<number, string>([
  [Line.timer, "timer"],
  [Line.interProcessor, "inter-core"],
  [Line.alarm, "alarm"],
  [Line.uart, "UART"],
  [Line.watchdog, "watchdog"],
  [Line.disk, "disk"],
  [Line.radio, "radio"],
]);

function linesOf({ cores, controller: { state, counts } }: Machine): LineState[] {
  const { masked } = state;
  const [pending, inService] = [cores.map((core) => core.pending), cores.map((core) => core.inService)];
  return [...LINE_NAMES].map(([line, name]) => {
    const has = (bits: number): boolean => ((bits >> line) & 1) === 1;
    const coresIn = (list: number[]): number[] => list.flatMap((bits, core) => (has(bits) ? [core] : []));
    const count = counts[line].reduce((sum, deliveries) => sum + deliveries);
    return { name, masked: has(masked), pending: coresIn(pending), inService: coresIn(inService), count };
  });
}

/** The way to the page. */
export interface Channel {
  send(report: Report): void;
  /** Calls `done` when all has been sent. */
  end(done: () => void): void;
}

export class Reporter implements Onlooker {
  readonly patienceMs = REPORT_EVERY_MS;
  private machine!: Machine;
  private pacer!: Pacer;
  private hasLeft = false;
  private events: StampedEvent[] = [];
  private lastTime = 0;
  private switches = 0;
  private stepped = false;
  private hasNews = false;
  private awaitsReceipt = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly firstSpeed: number,
    private readonly channel: Channel,
  ) {}

  attach(machine: Machine, pacer: Pacer): void {
    this.machine = machine;
    this.pacer = pacer;
    machine.trace.listeners.add((raw) => {
      const event = cleanEvent(raw, this.lastTime);
      if (event === null) return;
      this.events.push(event);
      this.lastTime = event.time;
      if (event.kind === "run" || event.kind === "idle") this.switches++;
    });
    pacer.setSpeed(this.firstSpeed);
  }

  isBehind(): boolean {
    return this.events.length >= MOST_WAITING_EVENTS;
  }

  look(): void {
    this.hasNews = true;
    if (this.awaitsReceipt) return;
    if (this.isBehind()) this.send();
    else this.timer ??= setTimeout(() => this.send(), REPORT_EVERY_MS);
  }

  leave(done: () => void): void {
    if (this.hasLeft) return;
    this.send();
    this.hasLeft = true;
    this.channel.end(done);
  }

  obey(control: Control): void {
    const { pacer } = this;
    if (control.kind === "speed") {
      if (control.speed > 0) this.stepped = false;
      pacer.setSpeed(control.speed);
    } else if (control.kind === "step") {
      this.stepped = true;
      const before = this.switches;
      if (!this.isBehind()) pacer.step(() => this.switches > before);
    } else {
      const wasBehind = this.isBehind();
      this.awaitsReceipt = false;
      if (this.hasNews || wasBehind) this.look();
      if (wasBehind) pacer.catchUp();
    }
  }

  private send(): void {
    const { machine, events, channel, stepped } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.events = [];
    this.hasNews = false;
    this.awaitsReceipt = true;
    const [time, cores] = [toMs(machine.time), machine.cores.length];
    if (!this.hasLeft)
      channel.send({ kind: "report", time, cores, events, lines: linesOf(machine), stepped });
  }
}
