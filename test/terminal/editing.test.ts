// The prompt as a person meets it: the first screen, editing, history and completion.
import { expect, test } from "vitest";
import { boot, control, KEY, PROMPT } from "../support/terminal.ts";

test("the first screen says what to type, and Ctrl-D leaves", async () => {
  const session = await boot();
  expect(session.lines[0]).toContain("Sojourn is booting");
  for (const hint of ["pathfinder", "help", "ps", "trace ./mine.ts", "poweroff"])
    expect(session.text).toContain(`\n  ${hint} `);
  expect(session.received.endsWith("$ ")).toBe(true);
  session.type("cd /src/kernel\r");
  await session.seeLast("sojourn:/src/kernel$");
  session.type(control("D"));
  await session.until(() => session.status === 0);
});

test("keys edit the line", async () => {
  const session = await boot();
  const edits = [
    [["echo ac", KEY.left, "b", KEY.right, "d"], "abcd"],
    [["cho a", KEY.home, "e", KEY.end, "b"], "ab"],
    [["xxecho a", control("A"), KEY.delete, control("D"), control("E"), "bc", KEY.backspace], "ab"],
    [["echo keep drop", KEY.left.repeat(5), control("K")], "keep"],
    [["junk echo kept", KEY.left.repeat(9), control("U")], "kept"],
    [["echo one two  ", control("W"), "three ", control("Y")], "one three two"],
    [["echo b d", "\x1b[1;5D", "c ", "\x1bb\x1bb", "a ", "\x1b[15~"], "a b c d"],
    [["echo 日本x語é", KEY.left.repeat(2), KEY.backspace], "日本語é"],
    [["echo ae\u0301z", KEY.left, KEY.backspace], "az"],
  ];
  for (const [keys, output] of edits) {
    expect(await session.run(keys.join(""))).toBe(output);
    expect(session.lines[0].replaceAll(/ +/g, " ")).toBe(`${PROMPT} echo ${output}`);
  }
  session.type("echo never", control("C"));
  await session.seeLast(`${PROMPT} echo never^C`, PROMPT);
  expect(await session.run("echo $?")).toBe("130");
  expect(await session.run("echo -n unfinished")).toBe("unfinished");
});

test("a long line wraps, is edited across rows, and follows a resize", async () => {
  const session = await boot({ columns: 30, rows: 6 });
  await session.run("true");
  session.type(control("L"), "echo 0123456789");
  await session.until(() => session.text === `${PROMPT} echo 0123456789` && session.cursor.row === 1);
  session.type(KEY.backspace, "日本");
  await session.seeLast(`${PROMPT} echo 012345678`, "日本");
  expect(session.cursor).toEqual({ row: 1, column: 4 });
  session.type(KEY.home, KEY.delete);
  await session.seeLast(`${PROMPT} cho 012345678日`, "本");
  expect(session.cursor).toEqual({ row: 0, column: 15 });

  session.type(KEY.end, "x".repeat(300), KEY.home, "e");
  await session.until(() => session.lines[0] === `${PROMPT} echo 012345678` && session.lines.length === 6);
  session.type(KEY.end, "|wc -m\r");
  await session.seeLast("312", PROMPT);

  session.resize(60, 6);
  expect(await session.run(`echo ${"y".repeat(30)}${KEY.left}z`)).toBe(`${"y".repeat(29)}zy`);
});

test("history recalls lines, and keeps the one being typed", async () => {
  const session = await boot();
  await session.run("echo one");
  await session.run("echo two");
  expect(await session.run(KEY.up.repeat(5))).toBe("one");
  expect(await session.run(`echo dr${KEY.up}${KEY.up}${KEY.down.repeat(3)}aft`)).toBe("draft");
  expect(await session.run(KEY.up)).toBe("draft");
  expect(await session.run("history | tail -n 3")).toBe(
    "   3  echo one\n   4  echo draft\n   5  history | tail -n 3",
  );
});

test("Tab completes commands and paths, and lists the candidates", async () => {
  const files = { "my notes.txt": "noted\n", "mine.ts": "console.log('ran')", "lab/one.txt": "first\n" };
  const session = await boot({ files });
  expect(await session.run("ec\thello")).toBe("hello");
  expect(await session.run("cat my\t")).toBe("noted");
  expect(session.lines[0]).toBe(`${PROMPT} cat my\\ notes.txt`);
  expect(await session.run('cat "my n\t| gr\tnote')).toBe("noted");
  expect(await session.run("cat <l\t\t")).toBe("first");
  expect(await session.run("nice 5 ./m\t")).toBe("ran");
  expect(await session.run("ls")).toMatch(/^lab\/ +mine\.ts +my notes\.txt$/);
  session.type("cat m\t");
  await session.seeLast(`${PROMPT} cat m`, "mine.ts       my notes.txt", `${PROMPT} cat m`);
});

test("lines typed ahead run in turn, and a command reads those meant for it", async () => {
  const session = await boot({ env: { NO_COLOR: "1" } });
  session.type("echo one\r\nhead -n 1 | wc -w\ra b c\recho two\r");
  await session.seeLast(
    "one",
    `${PROMPT} head -n 1 | wc -w`,
    "a b c",
    "3",
    `${PROMPT} echo two`,
    "two",
    PROMPT,
  );
  await session.run("ps; ls /; echo abc | grep b");
  expect(session.received.split("\x1b[").filter((rest) => /^[\d;]*m/.test(rest))).toEqual([]);
});

test("pasted text is not taken for keys, and is marked only at the prompt", async () => {
  const session = await boot({ files: { "mine.ts": "" } });
  session.paste("echo m\t'a\tb'\x15\r\nec\t\necho un");
  session.type("done\r");
  await session.seeLast(`${PROMPT} echo undone`, "undone", PROMPT);
  expect(session.text).toContain(`${PROMPT} echo m 'a b'\nm a     b\n${PROMPT} ec\nec: command not found`);

  session.paste("echo started; cat\recho dropped\r");
  await session.seeLast("started");
  expect(session.marksPastes).toBe(false);
  session.type("read\r");
  await session.seeLast("read", "read");
  session.type(control("C"));
  await session.seeLast("^C", PROMPT);
  expect(await session.run("ec\tagain")).toBe("again");
  expect(session.received).not.toContain("dropped");

  // Ctrl-C gets out of a paste whose end never comes.
  session.type("\x1b[200~echo lost", control("C"));
  await session.seeLast(`${PROMPT} ^C`, PROMPT);
  session.type("exit\r");
  await session.until(() => session.status !== null && !session.marksPastes);
});
