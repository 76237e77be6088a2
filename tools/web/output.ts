// Carries a terminal's output to the page, no faster than the page can draw it.
import type { IPty } from "node-pty";

/** With so many bytes on their way, the terminal is not read, and the emulator waits. */
const MOST_UNSHOWN = 2 ** 14;
/** When a flood is thrown away, this many characters of its end are kept. */
const TAIL = 2 ** 12;

export class Output {
  private unshown = 0;
  /** From a Ctrl-C in a flood until the page has caught up. */
  private isFlushing = false;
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
    if (this.unshown === 0) this.isFlushing = false;
  }

  /** As a real terminal does at Ctrl-C, drops what is queued. Until that is gone, the emulator cannot see the key. */
  flush(): void {
    if (this.unshown < MOST_UNSHOWN / 2) return;
    this.isFlushing = true;
    this.proceed();
  }

  private proceed(): void {
    const { isFlushing } = this;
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
