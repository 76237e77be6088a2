// The UART's receiving side: the bytes that have come in and that the kernel has yet to take.
import type { WindowSize } from "../door.ts";

export class Uart {
  size: WindowSize = { columns: 80, rows: 24 };
  closed = false;
  private received: number[] = [];
  private taken = 0;

  deliver(bytes: readonly number[]): void {
    this.received = this.received.slice(this.taken).concat(bytes);
    this.taken = 0;
  }

  receive(): number | "empty" | "closed" {
    if (this.taken < this.received.length) return this.received[this.taken++];
    return this.closed ? "closed" : "empty";
  }
}
