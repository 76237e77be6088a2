import { Cond, Mutex } from "sojourn";

export class Dock {
  private readonly mutex = new Mutex();
  private readonly seatIsFree = new Cond();
  private readonly mayLeave = new Cond();
  private waiting = 0;
  private free = 0;
  private standing = 0;

  waitForSeat(): void {
    this.mutex.lock();
    this.waiting++;
    while (this.free === 0) this.seatIsFree.wait(this.mutex);
    this.waiting--;
    this.free--;
    this.standing++;
    this.mutex.unlock();
  }

  sitDown(): void {
    this.mutex.lock();
    if (--this.standing === 0) this.mayLeave.signal();
    this.mutex.unlock();
  }

  load(seats: number): number {
    this.mutex.lock();
    this.free = seats;
    this.seatIsFree.broadcast();
    while (this.standing > 0 || (this.free > 0 && this.waiting > 0)) this.mayLeave.wait(this.mutex);
    const taken = seats - this.free;
    this.free = 0;
    this.mutex.unlock();
    return taken;
  }
}
