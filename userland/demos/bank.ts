// A lost update. A deposit and a withdrawal each read the balance, work out the new one, and write it back. If
// both read before either writes, the later write wipes out the earlier. A lock makes the three steps one.
import { assert, Mutex, print, sleep, spawn, withLock } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, rounds } = chooseVariant({
  name: "bank",
  summary: "A deposit of 10 and a withdrawal of 5 lose one another.",
  variants: {
    bare: "read, add and write back, with no lock",
    locked: "the same steps under a mutex",
  },
  options: { rounds: { help: "deposits, and as many withdrawals", usual: 1, most: 1000 } },
});

const OPENING_BALANCE = 100;
const account = new Mutex({ name: "account" });
let balance = OPENING_BALANCE;

function change(amount: number): void {
  const before = balance;
  sleep(2); // Stands for a preemption at the worst moment.
  balance = before + amount;
  print(`${amount > 0 ? "deposit" : "withdrawal"}: read ${before}, wrote ${before + amount}`);
}

function serve(amount: number): void {
  for (let round = 0; round < rounds; round++) {
    if (variant === "locked") withLock(account, () => change(amount));
    else change(amount);
  }
}

const deposit = spawn(() => serve(10), { name: "deposit" });
const withdrawal = spawn(() => serve(-5), { name: "withdrawal" });
deposit.join();
withdrawal.join();

const due = OPENING_BALANCE + rounds * (10 - 5);
print(`balance: ${balance}`);
assert(balance === due, `an update was lost: the balance should be ${due}`);
