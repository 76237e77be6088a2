// Open files, and each process's table of them. Files hold text. The kernel lock guards everything here.
import { SystemCallError } from "../errors.ts";
import type { Thread } from "../thread.ts";

const MOST_OPEN_FILES = 128;

export type OpenMode = "read" | "write" | "append";

/** Anything that a descriptor can stand for. Each kind overrides what it can do. */
export class OpenFile {
  /** The descriptors, in all processes, that stand for it, and the writes to it that are in progress. */
  references = 0;

  /** Up to `most` characters, or only as far as a line's end. Null at the end of the file. May block. */
  read(_most: number, _oneLine: boolean): string | null {
    throw new SystemCallError("EBADF", "this file is not open for reading");
  }

  /** May block, unless it is `urgent`, as the last words of a process are. */
  write(_text: string, _urgent: boolean): void {
    throw new SystemCallError("EBADF", "this file is not open for writing");
  }

  /** Changes a device's settings, as `ioctl` does in Unix. `settings` is unchecked. */
  control(_settings: unknown): void {
    throw new SystemCallError("ENOTTY", "this file has no settings");
  }

  /** Called when its last descriptor is closed. */
  close(): void {}
}

/** For a thread whose write has ended, or never will because the thread has been killed. */
export function releaseFileOf(thread: Thread): void {
  const file = thread.fileInUse;
  thread.fileInUse = null;
  if (file !== null && --file.references === 0) file.close();
}

/** How much of `text` one read takes. It never splits a character that is two UTF-16 units long. */
export function takeable(text: string, most: number, oneLine: boolean): number {
  const lineLength = oneLine ? text.indexOf("\n") + 1 : 0;
  const length = Math.min(most, lineLength || text.length);
  return (text.codePointAt(length - 1) ?? 0) > 0xffff ? length + 1 : length;
}

/** Reads a text that was fixed when the file was opened. */
export class TextReader extends OpenFile {
  private position = 0;

  constructor(private readonly text: string) {
    super();
  }

  override read(most: number, oneLine: boolean): string | null {
    const ahead = this.text.slice(this.position, this.position + most + 1);
    const length = takeable(ahead, most, oneLine);
    this.position += length;
    return length === 0 ? null : ahead.slice(0, length);
  }
}

/** Passes on what is written to it. */
export class Appender extends OpenFile {
  constructor(private readonly append: (text: string) => void) {
    super();
  }

  override write(text: string): void {
    this.append(text);
  }
}

export class FileTable {
  private readonly slots: (OpenFile | undefined)[] = [];

  get(descriptor: number): OpenFile {
    const file = this.slots[descriptor];
    if (file === undefined) throw new SystemCallError("EBADF", `descriptor ${descriptor} is not open`);
    return file;
  }

  checkRoomFor(count: number): void {
    if (this.slots.filter((file) => file !== undefined).length + count > MOST_OPEN_FILES)
      throw new SystemCallError("EMFILE");
  }

  /** Returns the lowest free descriptor. */
  add(file: OpenFile): number {
    let descriptor = 0;
    while (this.slots[descriptor] !== undefined) descriptor++;
    this.slots[descriptor] = file;
    file.references++;
    return descriptor;
  }

  close(descriptor: number): void {
    const file = this.get(descriptor);
    this.slots[descriptor] = undefined;
    if (--file.references === 0) file.close();
  }

  closeAll(): void {
    for (const [descriptor, file] of this.slots.entries()) if (file !== undefined) this.close(descriptor);
  }

  /** Writes to standard error without blocking or failing. */
  report(text: string): void {
    try {
      this.get(2).write(text, true);
    } catch (error) {
      if (!(error instanceof SystemCallError)) throw error;
    }
  }
}
