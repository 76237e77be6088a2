// An overlay on userland, the lab folder that switches it on, and loading the library on demand.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { INTERFACE_VERSIONS, LAB_FILE } from "../../tools/grade/record.ts";
import { labSettings } from "../../tools/platform/lab-folder.ts";
import { folderWith, jobFor, runShell, runSource, system } from "../support/machine.ts";

const OVERLAY = {
  "mine/lib/extensions.ts": `import { syscall } from "./syscall.ts";
    export function twiceTid() { return 2 * syscall("gettid"); }
    export function now() { throw new Error("mine"); }`,
  "mine/bin/twice.ts": `import { print, twiceTid } from "sojourn"; print(twiceTid());`,
  "mine/bin/true.ts": `console.log("replaced");`,
};

test("an overlay adds and replaces programs, and extends the module", () => {
  const { stdout } = runShell("twice; true; ls /bin | grep twice", { files: OVERLAY, overlay: "mine" });
  expect(stdout).toBe("4\nreplaced\ntwice\n");
});

test("an extension wins over the library's own name, and shows in backtraces", () => {
  const { stderr } = runSource(`import { now } from "sojourn"; now();`, { files: OVERLAY, overlay: "mine" });
  expect(stderr).toMatch(/^Error: mine\n {4}at now \(mine\/lib\/extensions.ts:3/);
});

test("no link leads out of an overlay", () => {
  const directory = folderWith({ ...OVERLAY, "secret.ts": "the answers" });
  symlinkSync(join(directory, "secret.ts"), join(directory, "mine/bin/leak.ts"));
  const { stdout, stderr } = runShell("leak; cat /bin/leak", { directory, overlay: "mine" });
  expect(stderr).toMatch(/not found.*no such file/s);
  expect(stdout + stderr).not.toContain("answers");
});

test("a program loads only the parts of the library that it names", () => {
  const filesOf = (source) => {
    const job = jobFor({ program: "a.ts", directory: folderWith({ "a.ts": source }) });
    return system.load(job).first.program.map(({ file }) => file.name);
  };
  const some = filesOf(`import { TicketLock } from "sojourn"; new TicketLock();`);
  const all = filesOf(`import * as sojourn from "sojourn"; console.log(sojourn);`);
  expect([some, all].map((names) => [/ticket/, /peterson/].map((part) => part.test(names.join())))).toEqual([
    [true, false],
    [true, true],
  ]);
});

test("a lab folder supplies the kernel and the overlay, unless it is damaged or too new", () => {
  const record = { format: "sojourn-lab", version: 1, lab: "alarm", interfaces: INTERFACE_VERSIONS };
  const folderFor = (text) => folderWith({ [LAB_FILE]: text, "userland/bin/a.ts": "" });
  const folder = folderFor(JSON.stringify(record));
  expect(labSettings(join(folder, "userland"))).toEqual({
    kernel: join(folder, "kernel"),
    overlay: join(folder, "userland"),
  });
  expect(() => labSettings(folderFor("{"))).toThrow(/sojourn-lab.json is damaged/);
  expect(() => labSettings(folderFor(JSON.stringify({ ...record, version: 2 })))).toThrow(/newer release/);
});
