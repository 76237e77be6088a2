// Pipes: the bounded buffer of every textbook. The kernel lock is its mutex, and two wait queues are its
// condition variables. Waiters test their condition in a loop, since another may get in first.
import { currentThread } from "../core.ts";
import { endProcess } from "../process/exit.ts";
import { waitIn, wakeAll } from "../sync/blocking.ts";
import { WaitQueue } from "../sync/wait-queue.ts";
import { OpenFile, takeable } from "./file.ts";

/** In characters. A write of up to this many is never mixed with another. */
const CAPACITY = 4096;

class Pipe {
  buffer = "";
  hasReader = true;
  hasWriter = true;
  readonly notEmpty = new WaitQueue("pipe", "read");
  readonly notFull = new WaitQueue("pipe", "write");
}

class ReadEnd extends OpenFile {
  constructor(private readonly pipe: Pipe) {
    super();
  }

  override read(most: number, oneLine: boolean): string | null {
    const { pipe } = this;
    while (pipe.buffer === "" && pipe.hasWriter && pipe.hasReader) waitIn(pipe.notEmpty);
    if (pipe.buffer === "") return null;
    const text = pipe.buffer.slice(0, takeable(pipe.buffer, most, oneLine));
    pipe.buffer = pipe.buffer.slice(text.length);
    wakeAll(pipe.notFull);
    return text;
  }

  override close(): void {
    this.pipe.hasReader = false;
    wakeAll(this.pipe.notFull);
    wakeAll(this.pipe.notEmpty);
  }
}

class WriteEnd extends OpenFile {
  constructor(private readonly pipe: Pipe) {
    super();
  }

  override write(text: string, urgent: boolean): void {
    const { pipe } = this;
    for (let rest = text; rest !== ""; ) {
      const length = takeable(rest, CAPACITY, false);
      const isFull = (): boolean => pipe.buffer !== "" && pipe.buffer.length + length > CAPACITY;
      while (!urgent && pipe.hasReader && isFull()) waitIn(pipe.notFull);
      if (!pipe.hasReader) {
        // Nobody wants more, which is how the writer in `cat big | head` comes to stop.
        if (!urgent) endProcess(currentThread().process, { reason: "broken pipe", status: 141 });
        return;
      }
      pipe.buffer += rest.slice(0, length);
      rest = rest.slice(length);
      wakeAll(pipe.notEmpty);
    }
  }

  override close(): void {
    this.pipe.hasWriter = false;
    wakeAll(this.pipe.notEmpty);
  }
}

export function createPipe(): [readEnd: OpenFile, writeEnd: OpenFile] {
  const pipe = new Pipe();
  return [new ReadEnd(pipe), new WriteEnd(pipe)];
}
