// The debugger inside the test's own process.
import { Interpreter } from "../../tools/debug/commands.ts";
import { programTarget, savedTarget } from "../../tools/debug/target.ts";
import { folderWith, jobFor, system } from "../support/machine.ts";

export const BANK = `import { assert, Mutex, print, spawn } from "sojourn";

let balance = 0;
const till = new Mutex({ name: "till" });
function deposit(amount: number): void {
  const seen = balance;
  balance = seen + amount;
  till.lock();
  till.unlock();
}
const tellers = [10, 5].map((amount, index) => spawn(() => deposit(amount), { name: ["ann", "bob"][index] }));
for (const teller of tellers) teller.join();
print("balance:", balance);
assert(balance === 15, "a deposit was lost");
`;

export function drain(command) {
  for (;;) {
    const { done, value } = command.next();
    if (done) return value;
  }
}

/** Returns a function that takes commands, and gives what the last of them printed. */
function sit(target) {
  let printed = "";
  const interpreter = new Interpreter(target, (text) => {
    printed += text;
  });
  drain(interpreter.open());
  const ask = (...commands) => {
    for (const command of commands) {
      printed = "";
      drain(interpreter.perform(command));
    }
    return printed;
  };
  return Object.assign(ask, { session: interpreter.session });
}

export function debugSource(source, { input: text = "", ...options } = {}) {
  const input = (text.match(/.*\n/g) ?? []).map((line) => [...Buffer.from(line)]);
  const directory = folderWith({ ...options.files, "main.ts": source });
  return sit(programTarget(system, jobFor({ ...options, program: "main.ts", directory }), input));
}

export function debugProgram(program) {
  return sit(programTarget(system, jobFor({ program, directory: folderWith() }), []));
}

export function debugSaved(saved) {
  return sit(savedTarget(system, saved));
}
