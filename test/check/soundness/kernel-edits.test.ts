// No edit to the kernel is taken to be harmless: each is searched with and without the reductions, and run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { editedKernel } from "../../kernel/programs.ts";
import { checkSource, root, runSource } from "../../support/machine.ts";
import { forSeeds } from "./cases.ts";
import { compareSources, OUTPUTS } from "./comparisons.ts";
import { Dice, generate } from "./generator.ts";
import { sourceOf } from "./source.ts";

const FILES = ["sync/semaphore.ts", "sync/mutex.ts", "sync/cond.ts", "sync/wait-queue.ts", "syscalls.ts"];
const EDITS = [
  [/===/g, "!=="],
  [/!==/g, "==="],
  [/\+\+;/g, " += 2;"],
  [/\b0\b(?=[);,])/g, "1"],
  [/\breturn true\b/g, "return false"],
  [/(?<=\n +)(this\.)?\w+\([\w, .]*\);(?=\n)/g, ";"],
];

/** Every small edit that the patterns allow, as the file and its new text. */
const MUTANTS = FILES.flatMap((file) => {
  const text = readFileSync(join(root, "kernel", file), "utf8");
  return EDITS.flatMap(([pattern, by]) =>
    [...text.matchAll(pattern)].map(({ index, 0: old }) => [
      file,
      text.slice(0, index) + by + text.slice(index + old.length),
    ]),
  );
});

test("random small edits", () => {
  forSeeds(5, 5, (seed) => {
    const [file, text] = new Dice(seed).pick(MUTANTS);
    const kernel = editedKernel({ [file]: () => text });
    const source = sourceOf(generate("locks", seed));
    if (!compareSources(source, { ...OUTPUTS, kernel })) return false;
    const { outcome } = runSource(source, { kernel, maxTime: 20 });
    if (outcome !== "exit" && outcome !== "limit")
      expect(checkSource(source, { kernel, races: false }).verdict, text).not.toBe("ok");
    return true;
  });
});
