// The host's standard streams. They are used synchronously, so a slow reader holds the machine back.
import { readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";

const STATUS_BROKEN_PIPE = 141;
/** A pipe, a terminal, and a pipe on Windows. */
const READER_GONE = ["EPIPE", "EIO", "EOF"];
const MOST_BUFFERED = 2 ** 16;

/** Repeats `attempt` for as long as a stream that someone has made non-blocking is not ready. */
function persist(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function writeFully(descriptor: 1 | 2, text: string): void {
  // A Windows console takes plain bytes to be in its legacy code page. Node's stream converts them, and blocks too.
  if (process.platform === "win32" && isatty(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += persist(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    // Whoever read the output has gone, as `head` does. There is nobody to tell.
    if (READER_GONE.includes(code) || descriptor === 2) process.exit(STATUS_BROKEN_PIPE);
    writeFully(2, `sojourn: cannot write the output: ${message}\n`);
    process.exit(1);
  }
}

/** Blocks. Returns nothing at the end of input, or if there is no input to read. */
export function readStandardInput(): Uint8Array {
  const buffer = new Uint8Array(2 ** 16);
  try {
    return buffer.subarray(
      0,
      persist(() => readSync(0, buffer)),
    );
  } catch {
    return new Uint8Array();
  }
}

export function wantsColour(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** Gathers small writes, and keeps the order between the two channels. */
export class BufferedOutput {
  private channel: 1 | 2 = 1;
  private text = "";

  write(channel: 1 | 2, text: string): void {
    if (channel !== this.channel || this.text.length > MOST_BUFFERED) this.flush();
    this.channel = channel;
    this.text += text;
  }

  flush(): void {
    const { text } = this;
    this.text = "";
    if (text !== "") writeFully(this.channel, text);
  }
}
