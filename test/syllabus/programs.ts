// What the tests of the syllabus share.
import { root, runProgram } from "../support/machine.ts";

/** Runs a built-in program, given with its arguments as one line. */
export function runCommand(command, options = {}) {
  const [program, ...argv] = command.split(" ");
  return runProgram(program, { argv, directory: root, ...options });
}

/** The variants that a program lists when it is given none. */
export function variantsOf(program) {
  const [, list] = runCommand(program).stdout.match(/^Variants:\n((?: .*\n)+)/m);
  return [...list.matchAll(/^ {2}(\S+)/gm)].map(([, variant]) => variant);
}
