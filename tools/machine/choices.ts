// The choice port. Whatever could go either way is decided here, and nowhere else.
import type { Value } from "../runtime/values.ts";

/** A wait that is to end early: by its time-out, or for no reason. */
export interface Wake {
  readonly thread: number;
  readonly spurious: boolean;
}

export interface ChoicePort {
  /** How many steps a core takes before the one that is furthest behind gets its turn. More while `isCalm`. */
  burst(isCalm: boolean): number;
  /** How many ticks late a core's timer fires. */
  jitter(): number;
  hasPassed(deadline: number, now: number): boolean;
  /** How many of the `waiting` stores in a core's buffer drain before its next burst. */
  drain(waiting: number): number;
  /** The wake-up for which the choice port's line was raised. */
  takeWake(): Wake | null;
  /** A program's `choose`. It may stop the thread until there is an answer, so the caller must return the result. */
  choose(count: number): Value;
  /** A program's `Math.random`. */
  random(): number;
}

/** A stream of 32-bit numbers: a counter, scrambled by multiplications and shifts. */
class Stream {
  private counter: number;

  constructor(seed: number, purpose: number) {
    this.counter = scramble(scramble(scramble(seed | 0) + Math.floor(seed / 2 ** 32)) + purpose);
  }

  next(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return scramble(this.counter) >>> 0;
  }
}

function scramble(input: number): number {
  let bits = Math.imul(input ^ (input >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** Answers from a seed and the clock. A program's draws do not depend on how the cores interleave. */
export class SeededChoices implements ChoicePort {
  private readonly hardware: Stream;
  private readonly program: Stream;

  constructor(seed: number) {
    this.hardware = new Stream(seed, 1);
    this.program = new Stream(seed, 2);
  }

  // Half the bursts are short enough to split a `counter++`. The long ones keep the host's cost down.
  burst(isCalm: boolean): number {
    const bits = this.hardware.next();
    return 1 + ((bits >>> 1) & (bits & 1 ? 3 : isCalm ? 511 : 63));
  }

  jitter(): number {
    return this.hardware.next() & 63;
  }

  hasPassed(deadline: number, now: number): boolean {
    return now >= deadline;
  }

  drain(waiting: number): number {
    const bits = this.hardware.next();
    return bits & 1 ? 0 : 1 + ((bits >>> 1) % waiting);
  }

  takeWake(): null {
    return null;
  }

  choose(count: number): number {
    return Math.floor(this.random() * count);
  }

  random(): number {
    return ((this.program.next() >>> 5) * 2 ** 26 + (this.program.next() >>> 6)) / 2 ** 53;
  }
}
