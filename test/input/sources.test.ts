// Programs, kernels and overlays give the same results, at the same lines, however they were saved.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runOn } from "../../tools/host/functions.ts";
import { refusingMisread } from "../../tools/loader/text.ts";
import { System } from "../../tools/system/system.ts";
import { debugSource } from "../debug/sitting.ts";
import { checkSource, folderWith, root, runProgram, runShell, system } from "../support/machine.ts";
import { FORMS, savedAs, UNMARKED } from "./forms.ts";

const HELPER = "mes devoirs/dépôt.ts";
const FILES = {
  "main.ts": `#!/usr/bin/env -S sojourn run
import { print, spawn } from "sojourn"; // it's a comment
import { audit, deposit } from "./${HELPER}";
print(JSON.stringify(\`é
😀\`), "a\\
b");
for (const teller of [spawn(deposit), spawn(deposit)]) teller.join();
audit();
`,
  [HELPER]: `let balance = 0;
export function deposit(): void {
\tbalance += 10; // à vérifier
}
export function audit(): void {
\tthrow new Error(\`solde \${balance}\`);
}
`,
};
const BROKEN = { "main.ts": "// é\n\n\tlet x = ;\n" };

function allAbout(save) {
  const files = savedAs(save, FILES);
  const ask = debugSource(files["main.ts"], { files });
  return {
    debug: [`break ${HELPER}:6`, "continue", "list", "backtrace"].map((command) => ask(command)).join(""),
    run: runProgram("main.ts", { files }),
    shell: runShell("./main.ts", { files }).stderr,
    check: checkSource(files["main.ts"], { files }).text,
    broken: runShell("./main.ts", { files: savedAs(save, BROKEN) }).stderr,
  };
}

describe("a program", () => {
  let clean = null;
  const expected = () => {
    clean ??= allAbout((text) => text);
    return clean;
  };

  test("with a #! line, tabs, and accents and spaces in a path", () => {
    const { run, shell, check, debug, broken } = expected();
    expect(run.stdout).toBe('"é\\n😀" ab\n');
    for (const backtrace of [run.stderr, shell])
      expect(backtrace).toMatch(/solde 20.*mes devoirs\/dépôt.ts:6:.*main.ts:8:/s);
    expect(check).toMatch(/▶ 3 .*dépôt.ts: balance \+= 10;/);
    expect(check).not.toContain("\t");
    expect(debug).toMatch(/audit.*dépôt.ts:6.*main.ts:8/s);
    expect(broken).toMatch(/^main.ts:3:10: .*\n {2}\tlet x = ;\n {2}\t {8}\^/);
  });

  test.each(FORMS)("with %s", (_, save) => expect(allAbout(save)).toEqual(expected()));
});

test.each(FORMS)("a kernel and an overlay with %s", (_, save) => {
  const directory = folderWith({
    "à moi/lib/extensions.ts": save(`// Mine.\nexport function fail(): void {\n\tthrow new Error("é");\n}\n`),
    "main.ts": `import { fail } from "sojourn";\nfail();`,
  });
  cpSync(join(root, "kernel"), join(directory, "mon noyau é"), { recursive: true });
  const main = join(directory, "mon noyau é/main.ts");
  const options = { directory, kernel: "mon noyau é", overlay: "à moi" };
  writeFileSync(main, save(readFileSync(main, "utf8")));
  expect(runProgram("main.ts", options).stderr).toMatch(/Error: é.*à moi\/lib\/extensions.ts:3:/s);
  writeFileSync(main, save(`// Mine.\n\nthrow new Error("é");\n`));
  expect(runProgram("main.ts", options).stderr).toMatch(/panic.*é.*mon noyau é\/main.ts:3:/s);
});

const strict = {
  root,
  system: new System({ ...system.platform, compile: refusingMisread(system.platform.compile) }),
};

test.each(UNMARKED)("a source in %s is refused", (_, save, line, cause) => {
  const directory = folderWith({
    "main.ts": `import "./other.ts";`,
    "other.ts": save(`//\nconsole.log("é");\n`),
  });
  const complaint = new RegExp(`^other.ts:${line}:\\d+: .*${cause}`);
  expect(() => runOn(strict, "main.ts", { directory })).toThrow(complaint);
  expect(runOn(strict, "sh", { directory, input: "./main.ts\n" }).stderr).toMatch(complaint);
});

test("the folder may be reached through a link, as temporary ones are on macOS", () => {
  const real = folderWith({ "own/bin/hello.ts": `console.log("hello");`, "main.ts": "\nnull.x;" });
  const directory = join(folderWith(), "link");
  symlinkSync(real, directory, "junction");
  const { stdout, stderr } = runShell("hello; ./main.ts", { directory, overlay: "own" });
  expect({ stdout, stderr }).toEqual({ stdout: "hello\n", stderr: expect.stringContaining("main.ts:2:") });
});
