// The shell's parser on arbitrary lines.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../userland/shell/parser.ts";
import { escapeWord, ShellSyntaxError } from "../../userland/shell/tokens.ts";
import { runShell } from "../support/machine.ts";

const PIECES = `echo|cat|true|x|/tmp/a|*|?|$?|$!|$|'|"|\\|#|&|&&|;|<|>|>>|2>|2>&1|>&2|(|)|\`|~|é|😀|\t| | | `
  .split("|")
  .concat("|", "||");
const line = fc
  .array(
    fc.oneof(
      { arbitrary: fc.constantFrom(...PIECES), weight: 9 },
      { arbitrary: fc.string({ unit: "binary", maxLength: 2 }), weight: 1 },
    ),
    { maxLength: 12 },
  )
  .map((pieces) => pieces.join(""));

test("any line is parsed, or is a syntax error", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(line, (text) => {
      try {
        parse(text);
        outcomes.add("parsed");
      } catch (error) {
        expect(error).toBeInstanceOf(ShellSyntaxError);
        outcomes.add("refused");
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(outcomes.size).toBe(2);
});

test("an escaped word comes back as it was", () => {
  const word = line.filter((text) => text !== "" && !/[\n\r]/.test(text));
  fc.assert(
    fc.property(word, (text) => {
      const { words } = parse(`echo ${escapeWord(text)}`)[0].pipelines[0].commands[0];
      expect(words.slice(1).map((pieces) => pieces.map((piece) => piece.text).join(""))).toEqual([text]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("the running shell survives any lines", () => {
  // A command that read its input would take the lines that follow.
  const lines = fc.sample(line, { seed: 2, numRuns: 300 }).filter((text) => !text.includes("cat"));
  const { outcome, stdout, stderr } = runShell(`${lines.join("\n")}\n\nwait; echo alive`, { cores: 2 });
  expect([outcome, stdout.endsWith("alive\n")]).toEqual(["exit", true]);
  expect(stderr).not.toMatch(/Error|panic|\n +at /);
});
