// A 64-bit hash, as two 32-bit lanes that are mixed differently.
import { CHARACTER_BYTES, OBJECT_BYTES } from "../../runtime/limits.ts";

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

export class Hash {
  low = 0x243f6a88;
  high = 0x13198a2e;

  add(word: number): void {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    this.low = low ^ (low >>> 15);
    const high = Math.imul((this.high + word) | 0, 0x85ebca77) + this.low;
    this.high = (high << 13) | (high >>> 19);
  }

  /** Marks which of several kinds of thing comes next, so that no two sequences run together. */
  addTagged(kind: number, word: number): void {
    this.add(kind);
    this.add(word);
  }

  addNumber(value: number): void {
    if ((value | 0) === value && (value !== 0 || 1 / value > 0)) this.addTagged(1, value);
    else {
      // Every NaN is the same value, whatever its bits.
      double[0] = value;
      this.addTagged(2, Number.isNaN(value) ? -1 : halves[0]);
      this.add(Number.isNaN(value) ? -1 : halves[1]);
    }
  }
}

/** Numbers strings, symbols, BigInts and host objects in order of first sight. That is exact, and cheaper to mix. */
export class Constants {
  /** Roughly what they take. */
  bytes = 0;
  private readonly numbers = new Map<unknown, number>();

  numberOf(constant: unknown): number {
    let number = this.numbers.get(constant);
    if (number === undefined) {
      number = this.numbers.size;
      this.numbers.set(constant, number);
      this.bytes += OBJECT_BYTES + (typeof constant === "string" ? CHARACTER_BYTES * constant.length : 0);
    }
    return number;
  }
}
