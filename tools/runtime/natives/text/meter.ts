// Counting memory for a built-in that learns the size of its result only as it builds it.
import { MEMORY_LIMIT, OBJECT_BYTES } from "../../limits.ts";
import { charge, chargeString } from "../../processor.ts";

/** Charges piece by piece, and fails once the pieces of this one step pass the limit together. */
export class Meter {
  #total = 0;

  charge(bytes: number): void {
    this.#total += bytes;
    charge(this.#total > MEMORY_LIMIT ? this.#total : bytes);
  }
}

/** A string that is charged for as it grows. */
export class TextBuilder {
  readonly #meter = new Meter();
  text = "";

  append(piece: string): void {
    if (piece === "") return;
    chargeString(this.text.length + piece.length, piece.length);
    // The host keeps a node for each piece, so many short pieces cost more than their characters.
    this.#meter.charge(OBJECT_BYTES);
    this.text += piece;
  }
}

/** Counts a string that exists already. Only for results whose size their input has bounded. */
export function counted(text: string): string {
  chargeString(text.length);
  return text;
}
