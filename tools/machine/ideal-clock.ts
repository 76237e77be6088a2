// `--clock ideal`: only `work` and waiting take time, as in a textbook's exercise.
//
// A thread that spins would then stop the clock for ever. So one that takes very many steps without working
// or waiting is taken to be spinning, and from then on its steps take their usual time.
import type { Context, Core } from "./context.ts";

const MOST_TIMELESS_STEPS = 5_000_000;

interface Account {
  /** Since it last worked or waited. */
  steps: number;
  /** It is in the kernel because of an interrupt, which is no part of its spinning. */
  isInterrupted: boolean;
  /** When it gave its core up in a system call, if that is what it last did. */
  leftAt: number | undefined;
}

export class IdealClock {
  private readonly accounts = new WeakMap<Context, Account>();
  /** A core has changed threads since the time last moved, so wake-ups that are due need wait no longer. */
  hasSwitched = false;

  private accountOf(context: Context): Account {
    let account = this.accounts.get(context);
    if (account === undefined) {
      account = { steps: 0, isInterrupted: false, leftAt: undefined };
      this.accounts.set(context, account);
    }
    return account;
  }

  /** Whether the next burst on `core` would be spinning. */
  isSpinning({ context, inUserMode }: Core, now: number): boolean {
    const account = this.accountOf(context);
    if (inUserMode) account.isInterrupted = false;
    if (account.leftAt !== undefined && account.leftAt < now) account.steps = 0;
    account.leftAt = undefined;
    return account.steps > MOST_TIMELESS_STEPS && !account.isInterrupted;
  }

  took(context: Context, steps: number): void {
    // An idle core's context takes interrupts for ever, and never spins.
    if (context.space !== undefined) this.accountOf(context).steps += steps;
  }

  worked(context: Context): void {
    this.accountOf(context).steps = 0;
  }

  interrupted(context: Context): void {
    this.accountOf(context).isInterrupted = true;
  }

  switchedFrom(context: Context, now: number): void {
    const account = this.accountOf(context);
    if (!account.isInterrupted) account.leftAt = now;
    this.hasSwitched = true;
  }
}
