// Short programs as tests of the checker.
import { expect, test } from "vitest";
import { program } from "../kernel/programs.ts";
import { checkSource } from "../support/machine.ts";

export function check(body, options = {}) {
  return checkSource(program(body), options);
}

/** A test that `body` gets each verdict, under the options that go with it. */
export function verdicts(title, body, ...cases) {
  test(title, () => {
    for (const [expected, options = {}] of cases) {
      const { verdict, text } = check(body, options);
      expect(verdict, `with ${JSON.stringify(options)}:\n${text}`).toBe(expected);
    }
  });
}

/** The outputs of a program that has no bug, with `/` between their lines. */
export function outputsOf(body, options = {}) {
  const { verdict, outputs, text } = check(body, { races: false, outputs: true, ...options });
  expect(verdict, text).toBe("ok");
  return outputs.map((output) => output.trimEnd().replaceAll("\n", "/"));
}
