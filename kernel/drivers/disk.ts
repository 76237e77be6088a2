// The disk driver. A thread queues a request and sleeps. The handler starts the next request, and then wakes
// that thread. So the disk stays busy, and meanwhile the core is free for others.
import { Line, pause, readRegister, writeRegister } from "sojourn:hardware";
import * as is from "../arguments.ts";
import { SystemCallError } from "../errors.ts";
import { OpenFile, type OpenMode, TextReader } from "../fs/file.ts";
import { removeFrom } from "../lists.ts";
import { waitIn, wakeAll } from "../sync/blocking.ts";
import { withKernelLock } from "../sync/kernel-lock.ts";
import { DriverLock } from "../sync/spinlock.ts";
import { WaitQueue } from "../sync/wait-queue.ts";
import type { Driver } from "./driver.ts";

const BLOCKS = readRegister("disk", "blocks");
const BLOCK_LENGTH = readRegister("disk", "blockLength");

type Settings = { block: number; polling: boolean; elevator: boolean };
type Request = Settings & { command: "read" | "write"; text: string; isDone: boolean; waiter: WaitQueue };

/** Guards the disk's registers, the requests, and these three. */
const lock = new DriverLock("disk lock");
const queue: Request[] = [];
let current: Request | null = null;
let lastBlock = 0;

/** The elevator goes one way: it takes the nearest block ahead, and after the last one starts again from 0. */
function chooseNext(): Request {
  if (!queue[0].elevator) return queue[0];
  const ahead = ({ block }: Request): number => (block - lastBlock - 1 + BLOCKS) % BLOCKS;
  return queue.reduce((nearest, request) => (ahead(request) < ahead(nearest) ? request : nearest));
}

function startNext(): void {
  if (current !== null || queue.length === 0) return;
  current = chooseNext();
  removeFrom(queue, current);
  lastBlock = current.block;
  writeRegister("disk", "block", current.block);
  writeRegister("disk", "data", current.text);
  writeRegister("disk", "interrupts", !current.polling);
  writeRegister("disk", "command", current.command);
}

/** If the disk has finished a request, starts the next and returns the finished one. */
function collect(): Request | null {
  const interrupts = lock.acquire();
  const finished = readRegister("disk", "busy") ? null : current;
  if (finished !== null) {
    finished.text = readRegister("disk", "data");
    finished.isDone = true;
    current = null;
    startNext();
  }
  lock.release(interrupts);
  return finished;
}

function onInterrupt(): void {
  const finished = collect();
  // A thread holds the kernel lock from testing `isDone` until it is asleep, so this cannot come in between.
  if (finished !== null) withKernelLock(() => wakeAll(finished.waiter));
}

/** Each write starts a new block. Reading goes from block to block, and an empty one is the end of the file. */
class DiskFile extends OpenFile {
  private readonly settings: Settings = { block: 0, polling: false, elevator: false };
  private unread = new TextReader("");

  override control(changes: unknown): void {
    const block = is.whole("a block", 0, BLOCKS - 1);
    const checked = is.options({ block, polling: is.flag, elevator: is.flag })(changes);
    Object.assign(this.settings, checked);
    if (checked.block !== undefined) this.unread = new TextReader("");
  }

  override read(most: number, oneLine: boolean): string | null {
    const text = this.unread.read(most, oneLine);
    if (text !== null || this.settings.block === BLOCKS) return text;
    this.unread = new TextReader(this.transfer("read", "", true));
    return this.unread.read(most, oneLine);
  }

  override write(text: string, urgent: boolean): void {
    for (let start = 0; start < text.length; start += BLOCK_LENGTH) {
      if (this.settings.block === BLOCKS) throw new SystemCallError("ENOSPC", "the disk has no more blocks");
      this.transfer("write", text.slice(start, start + BLOCK_LENGTH), !urgent);
    }
  }

  private transfer(command: Request["command"], text: string, mayBlock: boolean): string {
    const request = {
      ...this.settings,
      command,
      text,
      isDone: false,
      waiter: new WaitQueue("device", "disk"),
    };
    this.settings.block++;
    const interrupts = lock.acquire();
    queue.push(request);
    startNext();
    lock.release(interrupts);
    // Polling does the handler's work itself, and keeps the core and the kernel lock all the while.
    while (request.polling && !request.isDone) {
      const finished = collect();
      if (finished === null) pause();
      else wakeAll(finished.waiter);
    }
    while (mayBlock && !request.isDone) waitIn(request.waiter);
    return request.text;
  }
}

export const diskDriver: Driver = {
  name: "disk",
  line: Line.disk,
  priority: 1,
  onInterrupt,
  open(mode: OpenMode): OpenFile {
    if (mode === "append") throw new SystemCallError("EINVAL", "/dev/disk has no end to append to");
    return new DiskFile();
  },
  isBusy: () => current !== null,
};
