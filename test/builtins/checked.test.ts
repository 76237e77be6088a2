// What the runtime reports of built-ins and operators reaches the checker's verdict.
import { expect, test } from "vitest";
import { checkSource } from "../support/machine.ts";

const verdictOn = (setUp, one, other) =>
  checkSource(
    `import { spawn } from "sojourn"; class A {} ${setUp}; spawn(() => { ${one}; }); spawn(() => { ${other}; });`,
  ).verdict;

test.each([
  ["const o = {}", "Object.setPrototypeOf(o, A.prototype)", "o instanceof A"],
  ["const o = new Map()", "(o as any).__proto__ = A.prototype", "o instanceof A"],
  [
    "const o = new A()",
    "Object.defineProperty(A, 'name', { value: 'B', configurable: true })",
    "console.log(o)",
  ],
  [
    "const o = new A()",
    "Object.defineProperty(A.prototype, 'x', { set() {}, configurable: true })",
    "o.x = 1",
  ],
  ["const date = new Date(0)", "date.setTime(1)", "console.log(date)"],
  ["const keys = new Set([1]).keys()", "keys.next()", "console.log(keys)"],
  ["const set = new Set(), keys = set.keys()", "set.add(1)", "console.log(keys)"],
  ["const map = new Map()", "map.label = 1", "Object.keys(map)"],
  ["const bytes = new Uint8Array(1)", "bytes.label = {}", "bytes.label"],
  ["const list = [1]", "list.at = () => 2", "const { at } = list"],
])("%s: %s races with %s", (...parts) => expect(verdictOn(...parts)).toBe("race"));

test.each([
  ["const list = [], o = {}", "Object.setPrototypeOf(o, null); list.push(1)", "list instanceof Array"],
  ["const o = new A(), p = {}", "Object.setPrototypeOf(p, null); o.x = 1", "o instanceof A"],
  ["const map = new Map()", "map.set(1, 1)", "map.label = 1"],
  ["class B { #n = 0; add() { this.#n++; } } const o = new B()", "o.add()", "console.log(o)"],
])("%s: %s does not race with %s", (...parts) => expect(verdictOn(...parts)).toBe("ok"));
