// The wrapper and the utility.

import { between, call, expectEqual, expectError, extension, pick, shuffled, times } from "sojourn:test";
import * as sojourn from "sojourn";
import { HARMLESS, script } from "./counting.ts";

export function wrapper(): void {
  const callCount = extension<(name: string, scope?: string) => number>(sojourn, "callCount");
  const [name] = shuffled(HARMLESS);
  const count = times(between(1, 50), () => call(name)).length;
  expectEqual(`callCount("${name}")`, callCount(name), count);
  expectEqual(`callCount("${name}", "children")`, callCount(name, "children"), 0);
  expectError('callCount("nonsense")', "EINVAL", () => callCount("nonsense"));
}

function expectRun(words: readonly string[], output: string, status: number): void {
  const stdout = sojourn.open("/tmp/output", "write");
  const ending = sojourn.waitProcess(sojourn.spawnProcess("/bin/calls", [...words], { stdout }));
  sojourn.close(stdout);
  const line = `"${["calls", ...words].join(" ")}"`;
  expectEqual(`the output of ${line}`, sojourn.readFile("/tmp/output"), output);
  expectEqual(`the exit status of ${line}`, ending.status, status);
}

export function utility(): void {
  const name = pick(HARMLESS);
  const [count, status, word] = [between(1, 99), between(3, 255), `word${between(0, 999)}`];
  const command = script(name, count, `print(argv.join("+")); exit(${status});`);
  expectRun([name, command, word, "-x"], `${word}+-x\n${name}: ${count}\n`, status);
  // The utility makes these calls itself, and they are not the command's.
  for (const own of ["write", "callCount", "spawnProcess"]) expectRun([own, "true"], `${own}: 0\n`, 0);
  const parent = script(name, 1, `waitProcess(spawnProcess("${script(name, count)}"));`);
  expectRun([name, parent], `${name}: ${count + 1}\n`, 0);
}

export function utilityErrors(): void {
  expectRun([], "", 2);
  expectRun(["write"], "", 2);
  expectRun([pick(["nonsense", "toString"]), "echo", "hello"], "", 1);
}
