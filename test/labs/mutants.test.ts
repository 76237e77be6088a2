// Each small mutation of a lab's reference must lose points, unless solutions/survivors.txt says why it need not.
// MUTANTS=all tries them all, and MUTANTS=alarm,smp those of some labs. Otherwise one of each lab is tried.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/machine.ts";
import { mutantsOf } from "./mutation.ts";
import { finding, KERNEL_LABS, solutionsOf } from "./solving.ts";

const WANTED = process.env.MUTANTS?.split(",");
const NAMES = KERNEL_LABS.map(({ name }) => name);
const unknown = WANTED?.find((name) => name !== "all" && !NAMES.includes(name));
if (unknown !== undefined)
  throw new Error(`MUTANTS: there is no lab "${unknown}". Give "all", or some of ${NAMES}`);

/** A paragraph of the file is a reason, which begins with its lab's name, and then its mutants, indented. */
function explainedIn(lab) {
  return readFileSync(join(root, "test/labs/solutions/survivors.txt"), "utf8")
    .split("\n\n")
    .filter((paragraph) => paragraph.startsWith(`${lab}: `))
    .flatMap((paragraph) => paragraph.match(/(?<=^ {2}).+/gm));
}

describe.each(NAMES.filter((name) => !WANTED || WANTED.includes("all") || WANTED.includes(name)))(
  "%s",
  (name) => {
    const solutions = solutionsOf(name);
    const mutants = mutantsOf(solutions);
    const explained = explainedIn(name);
    const order = solutions.lab.tests.map((entry) => entry.name);

    /** Neighbouring mutants mostly fail the same test, so the last one that caught any goes first. */
    const isCaught = ({ work }) =>
      order.some((entry, index) => {
        const found = finding(solutions.lab, work, entry);
        if (found === null) return false;
        expect(found.error, "a mutant that does not compile shows nothing").toBeUndefined();
        order.unshift(...order.splice(index, 1));
        return true;
      });

    test("every explanation is of a mutant", () => {
      expect(explained.filter((entry) => !mutants.some((mutant) => mutant.name === entry))).toEqual([]);
    });

    const doomed = mutants.filter((mutant) => !explained.includes(mutant.name));
    for (const mutant of WANTED ? mutants : [doomed[doomed.length >> 1]]) {
      const survives = explained.includes(mutant.name);
      test(`${survives ? "survives" : "loses points"}: ${mutant.name}`, () =>
        expect(isCaught(mutant)).toBe(!survives));
    }
  },
);
