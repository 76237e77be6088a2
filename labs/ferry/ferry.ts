// Where passengers and ferries meet. handout.md has the rules.

export class Dock {
  /** A passenger calls this. It returns once a seat on the loading ferry is theirs. */
  waitForSeat(): void {
    throw new Error("TODO: waitForSeat()");
  }

  /** The passenger calls this next. */
  sitDown(): void {
    throw new Error("TODO: sitDown()");
  }

  /** A ferry calls this. It returns when the ferry leaves, with the number of passengers on it. */
  load(seats: number): number {
    throw new Error(`TODO: load(${seats})`);
  }
}
