// What the editor shows to someone who has just come.

/** The shell's welcome suggests commands with this name. */
export const EXAMPLE = "mine.ts";

export const EXAMPLE_TEXT = `// Run prints 20. Is it always so? Press Check.
import { assert, print, spawn } from "sojourn";

let balance = 0;

function deposit(): void {
  balance += 10;
}

const ann = spawn(deposit, { name: "ann" });
const bob = spawn(deposit, { name: "bob" });
ann.join();
bob.join();

print("balance:", balance);
assert(balance === 20, "a deposit was lost");
`;
