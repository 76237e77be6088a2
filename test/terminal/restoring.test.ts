// However the emulator ends, the host's terminal is left as it was found.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, root } from "../support/machine.ts";
import { BOOT, PROMPT, Session } from "../support/terminal.ts";

/** A host shell that shows the emulator's process id, and compares the terminal's settings around it. */
const WRAPPER = `before=$(stty -g)
sh -c 'echo "emulator $$"; exec "$@"' sh "$@"
status=$?
[ "$(stty -g)" = "$before" ] && settings=restored || settings=changed
echo "status $status, settings $settings"
read -r line`;

const files = {
  "hide.ts": `console.log("\\x1b[?25l\\x1b[31mhidden");`,
  "mark.ts": `import { markTrace } from "sojourn"; markTrace("now");`,
};

/** A copy of the kernel with a bug in one system call. */
function brokenKernel() {
  const kernel = folderWith();
  cpSync(join(root, "kernel"), kernel, { recursive: true });
  const path = join(kernel, "process/tracing.ts");
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(/function markTrace.*\{/, '$& throw new Error("bug");'),
  );
  return kernel;
}

test.each([
  ["poweroff", 0, () => [], (session) => session.type("poweroff\r")],
  ["SIGTERM", 143, () => [], (session) => process.kill(Number(/emulator (\d+)/.exec(session.received)[1]))],
  ["a kernel panic", 5, () => ["--kernel", brokenKernel()], (session) => session.type("./mark.ts\r")],
])("after %s", async (_name, status, flags, end) => {
  const session = new Session(["sh", "-c", WRAPPER, "sh", ...BOOT, ...flags()], { files });
  await session.seeLast(PROMPT);
  expect(await session.run("./hide.ts")).toBe("hidden");
  expect(session.cursorVisible).toBe(false);
  end(session);
  await session.see(/settings (restored|changed)/);
  expect(session.text).toContain(`status ${status}, settings restored`);
  expect(session.cursorVisible).toBe(true);
  expect(session.isPlain(session.lines.length - 1, session.lines.at(-1).length - 1)).toBe(true);
});
