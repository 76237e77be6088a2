import { prints, program } from "./programs.ts";

const PIPE = "const [source, sink] = pipe();";

prints(
  "what was written is read in order, and then the end",
  `${PIPE} write(sink, "one\\ntw"); write(sink, ""); write(sink, "o\\nrest"); close(sink);
  print(readLine(source), read(source, 2), readLine(source), readLine(source), read(source));`,
  "one tw o rest null",
);

prints(
  "a reader waits for data, and for the close",
  `${PIPE} spawn(() => (sleep(5), write(sink, "late"), sleep(5), close(sink)));
  print(read(source), read(source), now() > 10);`,
  "late null true",
);

prints(
  "the buffer is bounded, and a long text arrives whole",
  `${PIPE} const text = "a😀é".repeat(10000);
  let written = false;
  spawn(() => { write(sink, text); written = true; close(sink); });
  sleep(10);
  print(written);
  const parts = [];
  for (let part; (part = read(source, 999)) !== null; ) parts.push(part);
  print(parts.join("") === text, parts.some((part) => part.endsWith("\\ud83d")));`,
  "false|true false",
);

prints(
  "the lines of several writers are not mixed",
  `${PIPE} const writers = [..."abc"].map((letter) => spawn(() => {
    for (let count = 0; count < 20; count++) write(sink, letter.repeat(700) + "\\n");
  }));
  spawn(() => { for (const writer of writers) writer.join(); close(sink); });
  const lines = [];
  for (let line; (line = readLine(source)) !== null; ) lines.push(line);
  print(lines.length, new Set(lines).size);`,
  "60 3",
);

prints(
  "each end works one way, and only while open",
  `${PIPE} print(code(() => write(source, "x")), code(() => read(sink)));
  close(sink);
  print(code(() => write(sink, "x")), code(() => close(sink)));`,
  "EBADF EBADF|EBADF EBADF",
);

prints(
  "the end comes when the last process with the write end has gone",
  `${PIPE} spawnProcess("child.ts", [], { stdout: sink });
  close(sink);
  print(readLine(source), readLine(source));`,
  "hello null",
  { files: { "child.ts": program(`sleep(3); print("hello");`) } },
);

prints(
  "a writer is ended when its reader goes",
  `${PIPE} const child = spawnProcess("child.ts", [], { stdout: sink });
  print(readLine(source));
  sleep(20);
  close(source);
  print(waitProcess(child));`,
  "more|{ reason: 'broken pipe', status: 141 }",
  { files: { "child.ts": `for (;;) console.log("more\\n".repeat(100));` } },
);

prints(
  "a crash report gets through a full pipe",
  `${PIPE} write(sink, "x".repeat(4096));
  waitProcess(spawnProcess("child.ts", [], { stderr: sink }));
  print(read(source, 1e6).includes("last words"));`,
  "true",
  { files: { "child.ts": `throw new Error("last words");` } },
);
