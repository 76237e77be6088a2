// Tells when the shell is at its prompt. It turns bracketed paste on there, and off before it runs anything. An
// overlay's shell may not, so a "$ " before the cursor counts too.
import type { Terminal } from "@xterm/xterm";

const BRACKETED_PASTE = 2004;

export class PromptWatcher {
  private waiting: ((hasCome: boolean) => void)[] = [];

  constructor(private readonly terminal: Terminal) {
    terminal.parser.registerCsiHandler({ prefix: "?", final: "h" }, (modes) => {
      if (modes.includes(BRACKETED_PASTE)) this.release(true);
      // The terminal's own handler must still see it.
      return false;
    });
    terminal.onWriteParsed(() => this.waiting.length > 0 && this.followsDollar && this.release(true));
  }

  get isAtPrompt(): boolean {
    return this.terminal.modes.bracketedPasteMode || this.followsDollar;
  }

  private get followsDollar(): boolean {
    const { active } = this.terminal.buffer;
    return (
      active
        .getLine(active.baseY + active.cursorY)
        ?.translateToString(false, 0, active.cursorX)
        .endsWith("$ ") === true
    );
  }

  /** Whether a new prompt comes within `ms`. */
  next(ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      setTimeout(resolve, ms, false);
    });
  }

  release(hasCome: boolean): void {
    for (const resolve of this.waiting.splice(0)) resolve(hasCome);
  }
}
