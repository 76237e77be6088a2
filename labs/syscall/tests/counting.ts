// The system call itself.

import {
  between,
  call,
  expectEqual,
  expectError,
  joinAll,
  oneForEachCore,
  settle,
  shuffled,
  spawnAcross,
  spawnMany,
  times,
} from "sojourn:test";
import { close, pipe, pollProcess, spawnProcess, waitProcess, writeFile } from "sojourn";

/** Calls that take no argument, and that the library never makes by itself. */
export const HARMLESS = ["gettid", "getpid", "getcpu", "currentDirectory"];

let scripts = 0;

/** Writes a program that makes the call `name` `count` times, and then goes on with the code in `rest`. */
export function script(name: string, count: number, rest = ""): string {
  const path = `/tmp/child${++scripts}.ts`;
  const imports =
    'import { argv, exit, print, read, spawnProcess, waitProcess } from "sojourn"; import { trap } from "sojourn:cpu";';
  writeFile(path, `${imports}\nfor (let index = 0; index < ${count}; index++) trap("${name}");\n${rest}\n`);
  return path;
}

export function expectCount(name: string, scope: string, expected: number, when: string): void {
  expectEqual(`callCount("${name}", "${scope}") ${when}`, call("callCount", name, scope), expected);
}

export function counts(): void {
  const made = HARMLESS.map(() => 0);
  for (const index of shuffled([0, 1, 2, 3, 0, 1])) {
    expectCount(HARMLESS[index], "self", made[index], `after ${made[index]} such calls`);
    made[index] += times(between(1, 30), () => call(HARMLESS[index])).length;
  }
  expectCount("callCount", "self", 7, "in the seventh such call");
}

export function failedCalls(): void {
  const [refused, invalid] = [between(1, 9), between(1, 9)];
  times(refused, () => expectError("closing what is not open", "EBADF", () => call("close", 99)));
  expectCount("close", "self", refused, `after ${refused} calls that the handler refused`);
  times(invalid, () => expectError("closing a string", "EINVAL", () => call("close", "it")));
  expectCount("close", "self", refused + invalid, `after ${invalid} more, with a bad argument`);
}

export function badArguments(): void {
  expectError("a call that does not exist", "ENOSYS", () => call("nonsense"));
  for (const name of [7, undefined, ["gettid"], "nonsense", "toString", ""])
    expectError(`callCount(${JSON.stringify(name)}, "self")`, "EINVAL", () =>
      call("callCount", name, "self"),
    );
  for (const scope of ["parents", 0, undefined])
    expectError(`callCount("gettid", ${JSON.stringify(scope)})`, "EINVAL", () =>
      call("callCount", "gettid", scope),
    );
}

export function threads(): void {
  const [name] = shuffled(HARMLESS);
  const each = between(60, 90);
  joinAll(spawnMany("caller", 4, () => times(each, () => call(name)), oneForEachCore));
  expectCount(name, "self", 4 * each, `after four threads have each made ${each} calls and ended`);
}

export function twoCores(): void {
  const [name] = shuffled(HARMLESS);
  const other = spawnAcross("other", () => call(name));
  call(name);
  other.join();
  expectCount(name, "self", 2, "after one call on each of two cores");
}

export function separate(): void {
  const [name] = shuffled(HARMLESS);
  const [own, childs] = [between(1, 50), between(51, 99)];
  times(own, () => call(name));
  expectCount(name, "self", own, "in the parent");
  const child = spawnProcess(script(name, childs, `exit(trap("callCount", "${name}", "self"));`));
  expectEqual(`the count in a child that made ${childs} calls`, waitProcess(child).status, childs);
  expectCount(name, "self", own, "in the parent, after the child has ended");
}

export function children(): void {
  const [name] = shuffled(HARMLESS);
  const [first, second, grandchilds] = times(3, () => between(1, 40));
  call(name);
  const [readEnd, writeEnd] = pipe();
  const patient = spawnProcess(script(name, first, "read(0);"), [], { stdin: readEnd });
  settle();
  pollProcess(patient);
  expectCount(name, "children", 0, "while the child still runs");
  close(writeEnd);
  settle();
  expectCount(name, "children", 0, "when the child has ended but has not been waited for");
  waitProcess(patient);
  expectCount(name, "children", first, "after the wait");
  waitProcess(
    spawnProcess(script(name, second, `waitProcess(spawnProcess("${script(name, grandchilds)}"));`)),
  );
  expectCount(
    name,
    "children",
    first + second + grandchilds,
    "after a second child, which waited for one of its own",
  );
}
