// Programs run from the prompt: their input, how they are stopped, and how the shell goes on.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { boot, control, KEY, PROMPT } from "../support/terminal.ts";

const files = {
  "reader.ts": `import { readLine } from "sojourn";
    console.log("ready");
    for (let line = readLine(); line !== null; line = readLine()) console.log([...line].length, line);
    console.log("end");`,
  "hog.ts": `import { setPriority } from "sojourn";
    setPriority(63);
    console.log("\\x1b[?25l\\x1b[31mspinning");
    for (;;) {}`,
  "busy.ts": `import { work } from "sojourn"; work(1e9);`,
  "stuck.ts": `import { Semaphore } from "sojourn"; new Semaphore(0, { name: "never" }).wait();`,
  "crash.ts": `function fail() { throw new Error("boom"); }\nfail();`,
};

test("in cooked mode the kernel echoes, erases, and ends input at Ctrl-D", async () => {
  const session = await boot({ files });
  session.type("./reader.ts\r");
  await session.seeLast("ready");
  session.type("junk", control("U"), "héé日本");
  await session.seeLast("héé日本");
  session.type(KEY.backspace.repeat(3), "語\r", control("D"));
  await session.seeLast("hé語", "3 hé語", "end", PROMPT);
});

test("a file saved after boot runs, in a pipe too, and sees the window's new size", async () => {
  const session = await boot();
  const save = (text) => writeFileSync(join(session.folder, "mine.ts"), text);
  save(`for (const word of ["Mutex", "Cond", "Mutex"]) console.log(word);`);
  expect(await session.run("./mine.ts | grep Mutex | wc -l")).toBe("2");
  save(`import { sleep, terminal } from "sojourn";
    console.log(terminal(1).columns, terminal(1).rows);
    while (terminal(1).columns === 80) sleep(5);
    console.log(terminal(1).columns, terminal(1).rows);`);
  session.type("./mine.ts\r");
  await session.seeLast("80 24");
  session.resize(100, 30);
  await session.seeLast("80 24", "100 30", PROMPT);
});

test.each(["priority", "fifo"])("Ctrl-C stops a priority-63 loop on one core under %s", async (policy) => {
  const session = await boot({ files, flags: ["--cores", "1", "--sched", policy] });
  session.type("./hog.ts; echo skipped\r");
  await session.seeLast("spinning");
  expect(session.cursorVisible).toBe(false);
  session.type(control("C"));
  await session.seeLast("spinning", "^C", PROMPT);
  expect(session.cursorVisible).toBe(true);
  expect(session.isPlain(session.cursor.row, 0)).toBe(true);
  expect(await session.run("echo $?")).toBe("130");
});

test("the shell goes on after a deadlock and after a crash", async () => {
  const session = await boot({ files });
  expect(await session.run("./stuck.ts; echo $?")).toMatch(/^Deadlock.*semaphore "never".*\n3$/s);
  expect(await session.run("./crash.ts; echo $?")).toMatch(/boom.*crash\.ts:1.*\n1$/s);
  expect(await session.run("echo alive")).toBe("alive");
});

test("jobs are announced, outlive Ctrl-C, and can be killed while they hog the core", async () => {
  const session = await boot({ files, flags: ["--cores", "1"] });
  expect(await session.run("false & sleep 20ms")).toMatch(/^\[1\] 2\n\[1\] 2 +Exit 1 +false$/);
  await session.run("nice 50 ./busy.ts &");
  session.type("wait\r", control("C"));
  await session.seeLast("^C", PROMPT);
  expect(await session.run("jobs")).toMatch(/Running +nice 50 \.\/busy\.ts$/);
  expect(await session.run("kill %1; ps busy.ts")).toMatch(/no process busy\.ts.*\n\[1\] \d+ +Killed/);
  session.type("sleep 100 | cat & fg\r");
  await session.seeLast("sleep 100 | cat");
  session.type(control("C"));
  await session.seeLast("^C", PROMPT);
  expect(await session.run("jobs")).toBe("");
});

test("Ctrl-C ends a script along with its command", async () => {
  const session = await boot({ files: { "two.sh": "echo started\nsleep 100\necho unreached\n" } });
  session.type("sh two.sh\r");
  await session.seeLast("started");
  session.type(control("C"));
  await session.seeLast("started", "^C", PROMPT);
});

test("top is live, follows a resize, and leaves at q or Ctrl-C", async () => {
  const session = await boot({ files, flags: ["--cores", "2"] });
  session.type("taskset 1 ./busy.ts & top -d 0.1\r");
  await session.see(/core 1 \[#{20}\] 100%.*busy\.ts +main +running +@1 +31 +31 +(100|99)/s);
  const [heading] = session.lines;
  await session.until(() => session.lines[0] !== heading);
  session.resize(50, 8);
  await session.see(/^up .*\ncore 0 .*%\ncore 1 .*%\n(alarm|timer) .* ms\n\nPID .*\n.*busy\.ts.*$/);
  session.type("q");
  await session.seeLast(PROMPT);
  expect(session.cursorVisible).toBe(true);

  session.type("top\r");
  await session.until(() => !session.cursorVisible);
  session.type(control("C"));
  await session.seeLast(`${PROMPT} top`, PROMPT);
  expect(session.text).not.toContain("PID");
  expect(session.cursorVisible).toBe(true);
});

test("less pages through a pipe that never ends, finds text, and restores the screen", async () => {
  const counting = "for (let line = 1; ; line++) console.log('line', line + '.');";
  const session = await boot({ files: { "count.ts": counting }, rows: 11 });
  session.type("./count.ts | less\r");
  await session.see(/^line 1\..*line 10\.\nSpace/s);
  session.type(" ", KEY.up);
  await session.see(/^line 10\..*line 19\.\nSpace/s);
  session.type("/line 777.\r");
  await session.see(/^line 777\./);
  session.type("q");
  await session.seeLast(`${PROMPT} ./count.ts | less`, PROMPT);
  expect(await session.run("echo short | less")).toBe("short");
});

test("Ctrl-Z says that it suspends nothing, and keeps the line", async () => {
  const session = await boot();
  session.type("echo kept", control("Z"));
  await session.see(/Ctrl-Z suspends nothing.*\n.* echo kept$/);
  session.type(control("U"), "echo reading; cat\r");
  await session.seeLast("reading");
  session.type("ab", control("Z"), "c\r");
  await session.seeLast("ab^Z", "Jobs cannot be suspended here. Ctrl-C ends this one.", "abc", "abc");
});

test("check shows progress, reports at Ctrl-C, and leaves what is typed meanwhile to the shell", async () => {
  const session = await boot();
  session.type("check philosophers -- monitor --seats 12; echo status $?\r");
  await session.see(/searching: \d+ states/);
  session.type(control("C"));
  await session.see(/incomplete.*interrupted.*\nstatus 4\n/s);
  session.type("check bank -- locked\recho typed ahead\r");
  await session.see(/\nok\..*\ntyped ahead\n/s);
  expect(await session.run("ps")).not.toContain("sleep");
});
