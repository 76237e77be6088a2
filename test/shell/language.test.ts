// The shell's language, with its lines piped in.
import { expect, test } from "vitest";
import { runShell } from "../support/machine.ts";

const files = {
  "args.ts": `import { argv } from "sojourn"; console.log(JSON.stringify(argv));`,
  "both.ts": `console.log("out"); console.error("err");`,
  "bad.ts": "let x = ;",
  "hog.ts": `import { work } from "sojourn"; work(1e9);`,
  "a.txt": "alpha\n",
  "b c.txt": "beta\n",
  ".hidden.txt": "",
  "lab/one.txt": "",
  "greet.sh": "# greets\necho $0 $# $1\nexit 7\necho unreached\n",
  "faulty.sh": "echo first\necho 'second\necho third\n",
};

test.each([
  [
    "quotes",
    String.raw`./args.ts 'a  "b' "c  'd \" \n" e\ f '' x"y"'z' \$`,
    String.raw`["a  \"b","c  'd \" \\n","e f","","xyz","$"]`,
  ],
  ["comments", "# nothing\n\necho a#b '#' # gone", "a#b #"],
  ["parameters", `false; echo $? "$?" '$?' $$ end$ $5.`, "1 1 $? 1 end$ ."],
  ["chains", "true && echo a || echo b; false && echo c || echo d; false||false&&echo e", "a\nd"],
  ["pipes", "cat *.txt|grep a | wc -l; false | true; echo $?; true | false; echo $?", "2\n0\n1"],
  ["a pipe whose reader leaves", "yes | cat | head -n 2; echo $?", "y\ny\n0"],
  ["redirection", "cd /tmp; echo a >f; >>f echo b; cat <f; >f; wc -c <f", "a\nb\n0"],
  [
    "errors to a file",
    "./both.ts 2>/tmp/e; cat /tmp/e; ./both.ts >/tmp/e 2>&1; wc -l </tmp/e",
    "out\nerr\n2",
  ],
  ["the order of redirections", "./both.ts 2>&1 >/dev/null | cat; echo x 2>/dev/null >&2", "err"],
  [
    "globs",
    "./args.ts *.txt '*'.txt */o*.txt ?.txt no* .h* */",
    '["a.txt","b c.txt","*.txt","lab/one.txt","a.txt","no*",".hidden.txt","lab/"]',
  ],
  ["directories", "cd lab; pwd; cd /src; cd -; cd ..; cd /; cd; pwd", "/host/lab\n/host/lab\n/host"],
  ["builtins in pipes", "pwd | wc -l; cd /tmp | cat; exit 3 | cat; pwd | true; pwd", "1\n/host"],
  ["a failure in a pipe", "nothing 2>&1 | wc -l; nothing 2>&1 | true; echo on", "1\non"],
  [
    "background jobs",
    "sleep 5ms && echo late & echo early; wait; sh -c 'exit 4' & wait $!; echo $?",
    "early\nlate\n4",
  ],
  ["background input", "cat &\nwait\necho next", "next"],
  [
    "jobs",
    "sleep 9 &\nfalse &\nsleep 9ms; jobs; kill %1; wait %1; echo $?; jobs",
    "[1] 2    Running    sleep 9\n[2] 3    Exit 1     false\n137",
  ],
  ["the status of a job that was reported", "false & sleep 9ms; jobs >/dev/null; wait $!; echo $?", "1"],
  ["fg", "sleep 1ms && false & fg; echo $?", "sleep 1ms && false\n1"],
  ["scripts", "sh greet.sh you all; echo $?; sh -c 'echo a; echo b' | wc -l", "greet.sh 2 you\n7\n2"],
  ["a command that reads the next line", "head -n 1\nnot a command\necho after", "not a command\nafter"],
  ["Windows line ends", "echo a\r\necho b\r", "a\nb"],
])("%s", (_name, lines, output) => {
  expect(runShell(lines, { files })).toMatchObject({ stdout: `${output}\n`, stderr: "", outcome: "exit" });
});

test.each([
  ["echo 'a", 6, "this ' is never closed"],
  ["echo a | | cat", 10, "a command must come before |"],
  ["echo a &&", 8, "a command must come after &&"],
  ["echo 😀 > ; ls", 8, "a file name must come after >"],
  ["echo a\\", 7, "nothing follows this backslash"],
  ["echo $HOME", 6, "this shell has no variables"],
  ["echo (a)", 6, "this shell has no use for ("],
  ["cat <<END", 5, "this shell has no here-documents"],
])("%s is a syntax error, and none of it runs", (line, column, cause) => {
  const { stdout, stderr } = runShell(`${line}\necho $?`);
  expect(stderr).toContain(`sh: syntax error at column ${column}: ${cause}`);
  expect(stdout).toBe("2\n");
});

test.each([
  ["gerp x", 127, "gerp: command not found. Did you mean grep?\n"],
  ["args.ts", 127, "args.ts: command not found. Did you mean ./args.ts?\n"],
  ["./agrs.ts", 127, "./agrs.ts: file not found. Did you mean ./args.ts?\n"],
  ["./mine.ts", 127, "./mine.ts: file not found. To make it, use your own editor"],
  ["zzzzzz", 127, "zzzzzz: command not found\n"],
  ["''", 127, "command not found"],
  ["./lab", 126, "cannot run ./lab: it is a directory\n"],
  ["./bad.ts", 2, "bad.ts:1:9"],
  ["echo a > a.txt", 1, "sh: /host/a.txt: read-only"],
  ["cat < *.txt", 1, "sh: a redirection needs one file, but this names 2\n"],
  ["cd a.txt", 1, "cd: /host/a.txt: not a directory\n"],
  ["fg", 1, "fg: there are no jobs\n"],
  ["kill %4", 1, "kill: there is no job %4\n"],
  ["exit x", 2, "exit: the status must be a whole number"],
  ["sh faulty.sh", 2, "faulty.sh:2: syntax error at column 6"],
])("%s fails with status %i", (line, status, message) => {
  expect(runShell(line, { files })).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("exit and poweroff end the machine with their status", () => {
  expect(runShell("false\nexit\necho no")).toMatchObject({ status: 1, stdout: "" });
  expect(runShell("sh -c 'poweroff 9'\necho no")).toMatchObject({ status: 9, stdout: "" });
});

test("no descriptor or process is left behind", () => {
  // More rounds than a process can have descriptors.
  const lines = `true &\n${">/dev/null | </nowhere &\n".repeat(130)}`;
  const { stdout, stderr } = runShell(`${lines}wait; wc -l </proc/processes`);
  expect(new Set(stderr.trimEnd().split("\n"))).toEqual(new Set(["sh: /nowhere: no such file or directory"]));
  expect(stdout).toBe("2\n");
});

test("kill ends a wrapper's command too", () => {
  const { stdout } = runShell("nice 40 ./hog.ts & sleep 9ms; kill $!; wait; ps", { files });
  expect(stdout).not.toContain("hog");
});
