// The trace port: how tools learn what a kernel does. The machine passes events on without reading them,
// and adds its own for the interrupt lines that the kernel has asked it to trace.

export type StampedEvent = Readonly<Record<string, unknown>> & {
  readonly time: number;
  readonly core: number;
};

/** Events that one capture holds between two reads. */
const CAPTURE_ROOM = 200_000;

/** Events kept for a guest to read. */
export class Capture {
  events: StampedEvent[] = [];
  lost = 0;

  readonly listener = (event: StampedEvent): void => {
    if (this.events.length < CAPTURE_ROOM) this.events.push(event);
    else this.lost++;
  };
}

export class TracePort {
  readonly listeners = new Set<(event: StampedEvent) => void>();
  /** Those that are listening. The debugger's checkpoints find them here. */
  readonly captures = new Set<Capture>();
  private readonly serialNumbers = new WeakMap<object, number>();
  private lastSerialNumber = 0;

  serialNumber(object: object): number {
    const known = this.serialNumbers.get(object);
    if (known !== undefined) return known;
    this.serialNumbers.set(object, ++this.lastSerialNumber);
    return this.lastSerialNumber;
  }
}
