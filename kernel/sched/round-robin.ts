// Round robin: first come, first served, but only for one quantum at a time.
import { FifoPolicy } from "./fifo.ts";

export class RoundRobinPolicy extends FifoPolicy {
  constructor(private readonly quantum: number) {
    super();
  }

  override timeSlice(): number {
    return this.quantum;
  }
}
