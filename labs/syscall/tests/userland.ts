// The wrapper and the utility.

import { between, call, expectEqual, expectError, extension, shuffled, times } from "sojourn:test";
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

function runCalls(...words: string[]): { output: string; status: number } {
  const stdout = sojourn.open("/tmp/output", "write");
  const { status } = sojourn.waitProcess(sojourn.spawnProcess("/bin/calls", words, { stdout }));
  sojourn.close(stdout);
  return { output: sojourn.readFile("/tmp/output"), status };
}

export function utility(): void {
  const [name] = shuffled(HARMLESS);
  const [count, status, word] = [between(1, 99), between(3, 99), `word${between(0, 999)}`];
  const result = runCalls(name, script(name, count, `print(argv.join("+")); exit(${status});`), word, "-x");
  expectEqual(`what calls does with a command that calls ${name} ${count} times`, result, {
    output: `${word}+-x\n${name}: ${count}\n`,
    status,
  });
  expectEqual("what calls write true does", runCalls("write", "true"), { output: "write: 0\n", status: 0 });
}

export function utilityErrors(): void {
  expectEqual("what calls does with no command", runCalls("write"), { output: "", status: 2 });
  expectEqual("what calls nonsense echo hello does", runCalls("nonsense", "echo", "hello"), {
    output: "",
    status: 1,
  });
}
