import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readDisk } from "../../tools/platform/disks.ts";
import { folderWith, root, runProgram } from "../support/machine.ts";
import { prints, program } from "./programs.ts";

const ONE_CORE = { cores: [1] };

describe("/tmp", () => {
  prints(
    "files are written, appended to, emptied and removed",
    `writeFile("/tmp/a", "one");
    write(open("/tmp/a", "append"), "two");
    print(readFile("/tmp/a"), stat("/tmp/a"));
    writeFile("/tmp/a", "new");
    print(readFile("/tmp/a"));
    remove("/tmp/a");
    print(code(() => stat("/tmp/a")));`,
    "onetwo { kind: 'file', size: 6 }|new|ENOENT",
  );
  prints(
    "paths are relative to the current directory",
    `makeDirectory("/tmp/d"); changeDirectory("/tmp//d/."); writeFile("b", ""); writeFile("../d/a", "");
    print(currentDirectory(), ...readDirectory("."), ...readDirectory(".."));
    changeDirectory("../../../..");
    print(currentDirectory(), ...readDirectory("."));`,
    "/tmp/d a b d|/ bin dev host proc src tmp",
  );
  prints(
    "each mistake has its error",
    `changeDirectory("/tmp"); makeDirectory("d"); writeFile("d/f", "");
    print(...[() => open("none"), () => open("none/f", "write"), () => open("d"), () => open("d", "write"),
      () => writeFile("d/f/g", ""), () => changeDirectory("d/f"), () => makeDirectory("d"), () => remove("d"),
      () => remove("/tmp"), () => open(""), () => write(open("d/f"), "x"), () => read(77)].map(code));`,
    "ENOENT ENOENT EISDIR EISDIR ENOTDIR ENOTDIR EEXIST ENOTEMPTY EBUSY EINVAL EBADF EBADF",
  );
  prints(
    "it fills up, and a removal makes room",
    `const block = "x".repeat(2 ** 20);
    let count = 0;
    while (code(() => writeFile("/tmp/" + count++, block)) === "ok");
    print(code(() => writeFile("/tmp/more", block)));
    remove("/tmp/0");
    print(code(() => writeFile("/tmp/more", block)));`,
    "ENOSPC|ok",
    ONE_CORE,
  );
  prints(
    "a program written there runs",
    `writeFile("/tmp/new.ts", "console.log(6 * 7 as number)"); waitProcess(spawnProcess("/tmp/new.ts"));`,
    "42",
    ONE_CORE,
  );
});

prints(
  "descriptors run out, and the lowest free one is used again",
  `while (code(() => open("/dev/null")) === "ok");
  close(5);
  print(code(pipe), open("/dev/null", "write"), code(() => open("/dev/null")));
  write(5, "gone");
  print(read(6));`,
  "EMFILE 5 EMFILE|null",
  ONE_CORE,
);

describe("/proc", () => {
  prints(
    "it shows each thread's state, priorities and wait",
    `const mutex = new Mutex({ name: "bus", protocol: "inherit" });
    mutex.lock();
    const waiter = spawn(() => code(() => mutex.lock()), { name: "tab\\tname", priority: 40, cpu: 0 });
    sleep(1);
    for (const { name, state, pinned, base, priority, waits, holder } of table("/proc/threads"))
      print(name, state, pinned, base, priority, waits, holder);
    const [{ lock, protocol, owner, waiters }] = table("/proc/locks");
    print(lock, protocol, owner, waiters == waiter.id);
    print(table("/proc/cores").length === coreCount(), Math.abs(table("/proc/uptime")[0].ms - now()) < 1);`,
    `main running - 31 40 - -|tab?name blocked 0 40 40 mutex "bus" 1|mutex "bus" inherit 1 true|true true`,
  );
  prints(
    "it counts CPU time and interrupts",
    `setAffinity(0); work(35); sleep(100);
    const count = (name) => table("/proc/interrupts").find((row) => row.name === name).core0;
    print(Math.floor(table("/proc/threads")[0].time), count("timer"), count("alarm"));`,
    "35 3 1",
  );
});

describe("the host's folder", () => {
  prints(
    "it is the first directory, and the system's sources are beside it",
    `print(currentDirectory(), ...readDirectory("."), readFile("sub/é.txt"), stat("sub").kind);
    print(readDirectory("/src/kernel").includes("main.ts"), readFile("/src/userland/lib/sync.ts").includes("Mutex"));`,
    "/host main.ts sub naïve directory|true true",
    { cores: [1], files: { "sub/é.txt": "naïve" } },
  );

  test("nothing outside /tmp can be changed", () => {
    const directory = folderWith({ "kept.txt": "kept" });
    const body = `const changes = [(path) => open(path, "write"), (path) => open(path, "append"), makeDirectory, remove];
      const paths = ["/host/kept.txt", "/host/new", "/new", "/proc/threads", "/dev/new"];
      print(...new Set(paths.flatMap((path) => changes.map((change) => code(() => change(path))))));`;
    expect(outputIn(directory, body)).toBe("EROFS");
    expect(readdirSync(directory)).toEqual(["kept.txt"]);
    expect(readFileSync(join(directory, "kept.txt"), "utf8")).toBe("kept");
  });

  /** A folder to mount, with links in it and private files around it. */
  function fencedFolder() {
    const outer = folderWith({
      "private.ts": `console.log("private");`,
      "mount-twin/private.ts": "",
      "mount/sub/public.txt": "public",
      "mount/..dots": "dots",
      "mount/importer.ts": `import "../private.ts";`,
      "mount/link-importer.ts": `import "./file.ts";`,
    });
    const links = {
      "file.ts": "../private.ts",
      absolute: join(outer, "private.ts"),
      up: "..",
      twin: "../mount-twin",
      indirect: "file.ts",
      inside: "sub/public.txt",
      loop: "loop",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(outer, "mount", name));
    return join(outer, "mount");
  }

  test("no link leads out of it", () => {
    const body = `const paths = ["file.ts", "absolute", "up", "up/private.ts", "twin/private.ts", "indirect"];
      const uses = [readFile, stat, readDirectory, changeDirectory, spawnProcess];
      print(...new Set(paths.flatMap((path) => uses.map((use) => code(() => use(path))))));
      print(readFile("inside"), readFile("..dots"), code(() => readFile("loop")) !== "ok");`;
    expect(outputIn(fencedFolder(), body)).toBe("EACCES|public dots true");
  });

  test("a link does not tell which files exist outside", () => {
    const body = `print(code(() => stat("up/private.ts")), code(() => stat("up/absent.ts")));`;
    expect(outputIn(fencedFolder(), body)).toBe("EACCES EACCES");
  });

  test("no path and no import leads out of it", () => {
    const body = `const paths = ["../private.ts", "/host/../private.ts", "sub/../../private.ts", "up/../../private.ts"];
      print(...new Set(paths.map((path) => code(() => readFile(path)))));
      print(code(() => spawnProcess("importer.ts")), code(() => spawnProcess("link-importer.ts")));`;
    expect(outputIn(fencedFolder(), body)).toBe("ENOENT|ENOEXEC ENOEXEC");
  });

  test("the host refuses such a path itself, whatever the kernel asks", () => {
    const directory = fencedFolder();
    const folders = { root, directory, kernel: directory };
    const refusal = { kind: "error", code: "EACCES" };
    expect(readDisk(folders, "host", "/../private.ts", true)).toEqual(refusal);
    expect(readDisk(folders, "host", "/../mount-twin/private.ts", true)).toEqual(refusal);
    expect(readDisk(folders, "sources", "/kernel/../private.ts", true)).toEqual(refusal);
  });
});

/** Runs a program that is kept elsewhere, with `directory` mounted. */
function outputIn(directory, body) {
  const path = join(folderWith({ "main.ts": program(body) }), "main.ts");
  const { stdout, stderr } = runProgram(path, { directory });
  return (stdout + stderr).trimEnd().replaceAll("\n", "|");
}
