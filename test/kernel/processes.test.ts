import { describe, expect, test } from "vitest";
import { prints, program, run } from "./programs.ts";

function withChild(body) {
  return { files: { "child.ts": program(body) } };
}

prints("argv holds the words after the program", "print(argv);", "[ 'one', '', 'two words' ]", {
  argv: ["one", "", "two words"],
});

prints(
  "print writes whole lines, and is console.log",
  `print(print === console.log, { a: [1] });
  for (let count = 0; count < 3; count++) spawn(() => print("a", "b", "c"));`,
  "true { a: [ 1 ] }|a b c|a b c|a b c",
);

prints(
  "each process has its own module variables",
  `import { next } from "./counter.ts";
  next(); next();
  for (const name of ["x", "y"]) waitProcess(spawnProcess("child.ts", [name]));
  print(next());`,
  "x 1|y 1|3",
  {
    files: {
      "counter.ts": "let count = 0; export const next = () => ++count;",
      "child.ts": program(`import { next } from "./counter"; print(argv[0], next());`),
    },
  },
);

prints(
  "one process cannot change what another's library does",
  `waitProcess(spawnProcess("child.ts")); print(new Mutex().tryLock(), [].marked);`,
  "true undefined",
  withChild("Mutex.prototype.tryLock = () => 'changed'; try { Array.prototype.marked = 1; } catch {}"),
);

prints(
  "a child takes its priority, core and directory from its parent",
  `changeDirectory("/tmp"); waitProcess(spawnProcess("/host/child.ts", [], { priority: 7, cpu: 2 }));`,
  "7 2 /tmp",
  { cores: [4], ...withChild("print(getPriority(), spawn(getcpu).join(), currentDirectory());") },
);

describe.each([1, 4])("endings with --cores %i", (cores) => {
  test.each([
    ["", "exit", 0],
    ["exit();", "exit", 0],
    ["exit(256 + 9);", "exit", 9],
    [
      `spawn(() => { for (;;); }); spawn(park); sleep(1); try { exit(7); } finally { print("no"); }`,
      "exit",
      7,
    ],
    [`spawn(() => { throw new Error("lost"); }); for (;;);`, "error", 1],
    ["assert(1 > 2);", "error", 1],
    ["killProcess(getpid());", "killed", 137],
  ])("%j ends as %s %i", (body, reason, status) => {
    const parent = `const ending = waitProcess(spawnProcess("child.ts"));
      print(ending.reason, ending.status, table("/proc/threads").length, table("/proc/processes").length);`;
    expect(run(parent, { cores, ...withChild(body) }).stdout).toBe(`${reason} ${status} 1 1\n`);
  });
});

prints(
  "a child can be polled, killed, and collected once",
  `setPriority(50);
  const child = spawnProcess("child.ts");
  sleep(2);
  print(pollProcess(child));
  killProcess(child);
  print(waitProcess(child).reason, code(() => waitProcess(child)), code(() => killProcess(child)));
  print(code(() => waitProcess(getpid())));`,
  "null|killed ECHILD ESRCH|ECHILD",
  withChild("spawn(() => { for (;;); }); spawn(() => work(1e6)); sleep(1e6);"),
);

prints(
  "an orphan runs on, and leaves nothing behind",
  `waitProcess(spawnProcess("child.ts")); print("parent gone"); sleep(20); print(table("/proc/processes").length);`,
  "parent gone|orphan|1",
  withChild(
    `if (argv.length === 0) spawnProcess("child.ts", ["orphan"]); else { sleep(5); print(argv[0]); }`,
  ),
);

prints(
  "another process's threads cannot be unparked",
  `waitProcess(spawnProcess("child.ts", [String(gettid())]));`,
  "ESRCH",
  withChild("print(code(() => unpark(Number(argv[0]))));"),
);

prints(
  "a program that cannot start leaves nothing behind",
  `print(...["missing.ts", "notes.txt", "broken.ts", "/tmp"].map((path) => code(() => spawnProcess(path))));
  print(code(() => spawnProcess("main.ts", [], { stdin: 9 })), table("/proc/processes").length);
  try { spawnProcess("broken.ts"); } catch ({ message }) { print(message.includes("broken.ts:2:9")); }`,
  "ENOENT ENOEXEC ENOEXEC EISDIR|EBADF 1|true",
  { files: { "notes.txt": "", "broken.ts": "\nlet x = ;" } },
);

describe("limits", () => {
  prints(
    "too many processes is EAGAIN, until one is collected",
    `const children = [];
    const another = () => children.push(spawnProcess("child.ts"));
    while (code(another) === "ok");
    print(children.length >= 100, code(another));
    waitProcess(children[0]);
    print(code(another));`,
    "true EAGAIN|ok",
    { cores: [1], files: { "child.ts": "" } },
  );
  prints(
    "too many threads is EAGAIN, until one ends",
    `setPriority(63);
    let last;
    const another = () => { last = spawn(park, { priority: 0 }); };
    while (code(another) === "ok");
    print(last.id >= 10000, code(another));
    last.kill();
    print(code(another));
    exit();`,
    "true EAGAIN|ok",
    { cores: [1] },
  );
});

describe("the watchdog", () => {
  prints(
    "it resets a process that stops feeding it, however urgent",
    `const start = now(); print(waitProcess(spawnProcess("child.ts")).reason, Math.floor((now() - start) / 5) * 5);
    print(/watchdog.*child/.test(readFile("/proc/log")));`,
    "watchdog 50|true",
    withChild(`startWatchdog(10);
      for (let count = 0; count < 5; count++) { sleep(8); feedWatchdog(); }
      setPriority(63);
      for (;;);`),
  );
  prints("once stopped it is quiet", `startWatchdog(5); stopWatchdog(); sleep(50); print("alive");`, "alive");
  prints(
    "it serves one process, and is free once that has ended",
    `const child = spawnProcess("child.ts");
    sleep(2);
    print(code(() => startWatchdog(5)), code(feedWatchdog));
    print(waitProcess(child).reason);
    sleep(50);
    print(code(() => startWatchdog(0)), code(() => startWatchdog(5)));`,
    "EBUSY EPERM|exit|EINVAL ok",
    withChild("startWatchdog(20); sleep(5);"),
  );
});

prints(
  "a process can read the trace",
  `print(code(readTrace));
  startTrace();
  markTrace("here");
  const { events, lost } = readTrace();
  print(events.filter(({ kind }) => kind === "mark").map(({ text }) => text), lost);
  stopTrace();
  print(code(readTrace));`,
  "EINVAL|[ 'here' ] 0|EINVAL",
);
