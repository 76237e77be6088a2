// Carries a terminal's output to the page, no faster than the page can draw it.

/** With so many bytes on their way, the terminal is not read, and the emulator waits. */
const MOST_UNSHOWN = 2 ** 14;
/** When a flood is thrown away, this many characters of its end are kept. */
const TAIL = 2 ** 12;

const ENCODER = new TextEncoder();

/** Whatever makes the output. */
export interface Source {
  pause(): void;
  resume(): void;
}

export class Output {
  private unshown = 0;
  /** From a Ctrl-C in a flood until the page has caught up. */
  private isFlushing = false;
  private tail = "";
  private isDraining = false;

  constructor(
    private readonly source: Source,
    private readonly send: (bytes: Uint8Array) => void,
  ) {}

  write(text: string): void {
    this.tail += text;
    this.proceed();
  }

  acknowledge(bytes: number): void {
    this.unshown = Math.max(0, this.unshown - bytes);
    this.proceed();
    if (this.unshown === 0) this.isFlushing = false;
  }

  /** As a real terminal does at Ctrl-C, drops what is queued. Until that is gone, the emulator cannot see the key. */
  flush(): void {
    if (this.unshown < MOST_UNSHOWN / 2) return;
    this.isFlushing = true;
    this.proceed();
  }

  /** The machine has ended, so little more can come. A terminal that stayed paused would be closed with that unread. */
  drain(): void {
    this.isDraining = true;
    this.isFlushing = false;
    this.proceed();
  }

  private proceed(): void {
    const { isFlushing } = this;
    if (isFlushing) this.tail = this.tail.slice(-TAIL);
    if (this.tail !== "" && (this.unshown < MOST_UNSHOWN || !isFlushing)) {
      const bytes = ENCODER.encode(this.tail);
      this.tail = "";
      this.unshown += bytes.length;
      this.send(bytes);
    }
    if (this.unshown < MOST_UNSHOWN || isFlushing || this.isDraining) this.source.resume();
    else this.source.pause();
  }
}
