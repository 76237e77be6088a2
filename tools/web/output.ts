// Carries a terminal's output to the page, no faster than the page can draw it.
import type { IPty } from "node-pty";

/** With so many bytes on their way, the terminal is not read, and the emulator waits. */
const MOST_UNSHOWN = 2 ** 14;
/** How long after Ctrl-C a flood is thrown away, and how many characters of its end are kept. */
const FLUSH_MS = 1000;
const TAIL = 2 ** 12;

export class Output {
  private unshown = 0;
  private flushesUntil = 0;
  private tail = "";

  constructor(
    private readonly terminal: Pick<IPty, "onData" | "pause" | "resume">,
    private readonly send: (bytes: Buffer) => void,
  ) {
    terminal.onData((text) => {
      this.tail += text;
      this.proceed();
    });
  }

  acknowledge(bytes: number): void {
    this.unshown = Math.max(0, this.unshown - bytes);
    this.proceed();
  }

  /** As a real terminal does at Ctrl-C, drops what is queued. Until that is gone, the emulator cannot see the key. */
  flush(): void {
    if (this.unshown < MOST_UNSHOWN) return;
    this.flushesUntil = performance.now() + FLUSH_MS;
    this.proceed();
  }

  private proceed(): void {
    const isFlushing = performance.now() < this.flushesUntil;
    if (isFlushing) this.tail = this.tail.slice(-TAIL);
    if (this.tail !== "" && (this.unshown < MOST_UNSHOWN || !isFlushing)) {
      const bytes = Buffer.from(this.tail);
      this.tail = "";
      this.unshown += bytes.length;
      this.send(bytes);
    }
    if (this.unshown < MOST_UNSHOWN || isFlushing) this.terminal.resume();
    else this.terminal.pause();
  }
}
