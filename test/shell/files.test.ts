// cp, mv, touch, sort and uniq; help on the library; and commands that belong elsewhere.
import { expect, test } from "vitest";
import { runShell, runSource } from "../support/machine.ts";

const files = { "list.txt": "pear 10\nApple 9\npear 10\nfig -1.5\npear 2", "tree/deep/leaf.txt": "leaf\n" };

test.each([
  ["sort list.txt", "Apple 9\nfig -1.5\npear 10\npear 10\npear 2\n"],
  ["sort -nk 2 list.txt", "fig -1.5\npear 2\nApple 9\npear 10\npear 10\n"],
  ["sort -ru < list.txt", "pear 2\npear 10\nfig -1.5\nApple 9\n"],
  ["sort list.txt | uniq -c | sort -rn | head -n 2", "      2 pear 10\n      1 pear 2\n"],
  [
    "sort list.txt | uniq -d; sort list.txt | uniq -u; uniq /dev/null",
    "pear 10\nApple 9\nfig -1.5\npear 2\n",
  ],
  ["cp -r tree /tmp; cd /tmp; mv tree/deep there; ls tree; cat there/*", "leaf\n"],
  ["cp tree/deep/leaf.txt /tmp/a; touch /tmp/a /tmp/b; mv /tmp/a /tmp/b; ls /tmp; less /tmp/b", "b\nleaf\n"],
])("%s", (line, expected) => {
  expect(runShell(line, { files })).toMatchObject({ stdout: expected, stderr: "" });
});

test.each([
  ["mv /tmp/a /tmp/./a", "are the same file"],
  ["mv /tmp/a /host", "read-only"],
  ["mv /tmp/a /tmp/nowhere/", "there is no such directory"],
  ["mv list.txt /tmp", "Use cp"],
  ["cp -r /tmp /tmp/inner", "inside itself"],
  ["cp tree /tmp", "use cp -r"],
  ["cp missing /tmp/a", "no such file"],
  ["touch new.txt", "read-only"],
])("%s fails, and loses nothing", (line, cause) => {
  const { stdout, stderr } = runShell(`echo kept > /tmp/a; ${line}; echo $?; ls /tmp; cat /tmp/a`, { files });
  expect(stderr).toContain(cause);
  expect(stdout).toBe("1\na\nkept\n");
});

test.each([
  "if false; then echo a; echo b; fi",
  "echo a; for x in 1 2; do echo $x; done",
  "echo a | while true",
])("no part of %j runs", (line) => {
  expect(runShell(line)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/has no "\w+"/),
  });
});

test("a keyword is a plain word anywhere else", () => {
  expect(runShell("echo for if > /tmp/done; cat /tmp/done").stdout).toBe("for if\n");
});

test.each([
  ["debug 'my file.ts'", "sojourn debug my\\ file.ts"],
  ["lab list", "sojourn lab list"],
  ["vi mine.ts", "Use your own editor"],
  ["node mine.ts", "as in ./mine.ts"],
  ["sojourn check mine.ts", "just type:\n  check mine.ts"],
])("%s says where to go", (line, directions) => {
  expect(runShell(line)).toMatchObject({ status: 127, stderr: expect.stringContaining(directions) });
});

test("help shows a class's public members and its options", () => {
  const { stdout } = runShell("help mutex");
  expect(stdout).toMatch(
    /class Mutex\n {2}constructor.*\n {2}timedLock\(ms: number\): boolean\n.*protocol\?/s,
  );
  expect(stdout).not.toContain("#handle");
  expect(runShell("help Semaphor").stderr).toContain("Did you mean Semaphore?");
});

test("help lists all that the module exports, and finds the declaration of each kind", () => {
  const exported = runSource(
    `import * as all from "sojourn"; console.log(Object.keys(all).join(" "));`,
  ).stdout;
  expect(runShell("help sojourn").stdout.split(/\s+/)).toEqual(
    expect.arrayContaining(exported.trim().split(" ")),
  );
  for (const name of ["choose", "SysError", "sojourn.sleep", "TicketLock", "Lock"])
    expect(runShell(`help ${name}`).stdout).toMatch(
      new RegExp(`^(function|class|interface) ${name.split(".").at(-1)}\\b`, "m"),
    );
});
