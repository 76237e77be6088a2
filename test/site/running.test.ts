// A site in Chromium: its first prompt, the editor, Run, the kernel, and Stop.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { describeInBrowser, eventually } from "../support/browser.ts";
import { PROMPT } from "../support/visitor.ts";
import { printedAtTerminal, RACE, siteFolder, visit } from "./site.ts";

/** The plainest static host: no headers at all, and the site deep in its paths. */
async function host(refuses = () => false) {
  const sent = [];
  const server = createServer(({ url }, response) => {
    const name = basename(url);
    if (refuses(name)) return response.writeHead(404).end();
    sent.push(readFileSync(join(siteFolder(), name)));
    response.end(sent.at(-1));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { sent, address: `http://127.0.0.1:${server.address().port}/~ann/cs%20162/index.html` };
}

describeInBrowser("a site", (open) => {
  test("it boots from any host with under 2 MB, says what it cannot load, and shows Pathfinder at one click", async () => {
    let isCut = true;
    const { sent, address } = await host((name) => isCut && name.includes("parser"));
    const user = await visit(open, {}, address);
    expect(sent.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0)).toBeLessThan(2_000_000);
    await user.sees(".cm-content", "a deposit was lost");
    await user.run();
    await user.seesInTerminal(/could not load its file sojourn-parser/);

    isCut = false;
    await user.page.getByLabel("Speed").selectOption("10");
    await user.press("Pathfinder");
    await user.seesInTerminal(/resets: 0[^$]+\$$/);
    await user.sees("#rows", /priority inversion.*holds bus.*watchdog reset/s);
    await user.enter("tasks /src/userland/tasks/sets/four.csv | head -1; cat mine.ts | wc -l");
    await user.seesInTerminal(/\n\s*16\n/);
  });

  test("Run gives what `sojourn run` gives, for each of the controls", async () => {
    const user = await visit(open);
    await user.write(RACE);
    const results = new Set();
    const compare = async (flags) => {
      const stdout = printedAtTerminal(RACE, flags);
      results.add(stdout);
      await user.run();
      await user.seesInTerminal(`${stdout}\n── mine.ts has ended, with status 0`);
    };
    await compare({});
    await user.setField("seed", "7");
    await compare({ seed: 7 });
    await user.setField("cores", "2");
    await user.setField("sched", "fifo");
    await compare({ seed: 7, cores: 2, sched: "fifo" });
    await user.setField("clock", "ideal");
    await compare({ seed: 7, cores: 2, sched: "fifo", clock: "ideal" });
    expect(results.size).toBe(4);

    await user.setField("cores", "65");
    await user.sees("#messages", "a whole number from 1 to 64");
    await user.write("let x = ;");
    await user.run();
    await user.seesInTerminal(/mine.ts:1:9.*does not compile/s);
  });

  test("the editor shows type errors, completes and imports from sojourn, and makes, renames and deletes files", async () => {
    const user = await visit(open, { types: true });
    const { page } = user;
    await user.write('import { Mutex } from "sojourn";\nnew Mutex().lock("now");\n');
    await user.sees(".cm-lintRange-error", '"now"');
    await page.keyboard.type("new Semaph");
    await user.sees(".cm-tooltip-autocomplete [aria-selected]", "Semaphore");
    await page.locator(".cm-tooltip-autocomplete [aria-selected]").click();
    await user.sees(".cm-content", 'import { Mutex, Semaphore } from "sojourn"');
    await page.keyboard.type("(1).");
    await user.sees(".cm-tooltip-autocomplete", /post.*wait/s);

    const name = async (action, text) => {
      await user.press(action, "#files");
      await page.getByLabel("Name", { exact: true }).fill(text);
      await page.keyboard.press("Enter");
    };
    await user.press("Files");
    await name("New", "../up.ts");
    await user.sees("dialog", "cannot begin or end with a dot");
    await page.keyboard.press("Escape");
    await name("New", "lib/word.ts");
    await user.write('export const word: number = "<b>text</b>";');
    await user.sees(".cm-lintRange-error", "word");
    await name("Rename", "lib/words.ts");
    await user.openFile("mine.ts");
    await user.write(
      'import { word } from "./lib/words.ts";\nimport { argv } from "sojourn";\nconsole.log(word, argv);',
    );
    await user.setField("args", "a 'b c'");
    await user.run();
    await user.seesInTerminal("<b>text</b> [ 'a', 'b c' ]");
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
    await user.openFile("lib/words.ts");
    expect(await user.text("#run")).toContain("mine.ts");
    await user.press("Delete", "#files");
    await user.press("Delete", "dialog");
    await eventually(() => user.text("#open-files")).not.toContain("words.ts");
    await user.sees(".cm-lintRange-error", "./lib/words.ts");
  });

  test("a demo and the kernel open for changing, and a broken kernel can be set aside", async () => {
    const user = await visit(open);
    const { page } = user;
    await user.choose("Demos…", "two-locks", "Open");
    await page.keyboard.press("Escape");
    await page.locator(".cm-content").focus();
    await page.keyboard.insertText('console.log("my own copy");\n');
    await user.run();
    await user.seesInTerminal(/my own copy.*Deadlock.*status 3/s);
    await user.choose("Demos…", "two-locks", "Open");
    await user.sees("#messages", "Kept your own two-locks.ts");

    const path = "kernel/sync/mutex.ts";
    const edited = `import { log } from "../log.ts";\nlog("my own mutexes");\n${readFileSync(path, "utf8")}`;
    await user.openFile(path);
    await user.write(edited);
    await user.press("Reboot");
    await user.seesInTerminal(/my own mutexes.*\$$/s);
    await user.write(`${edited}\nlet let;`);
    await user.press("Reboot now");
    await user.seesInTerminal(/kernel\/sync\/mutex.ts:\d+.*does not compile/s);
    await user.setField("kernel", "shipped");
    await user.enter("");
    await user.seesInTerminal(PROMPT);
  });

  test("Stop ends a flood, a program that ignores Ctrl-C, a background job and a kernel that loops", async () => {
    const user = await visit(open);
    await user.enter("yes");
    await user.seesInTerminal(/^y\ny\ny\n/);
    await user.press("Stop");
    await user.seesInTerminal(PROMPT);

    // Ctrl-C goes to the foreground job, which this program has made another one.
    await user.write(`import { print, spawnProcess } from "sojourn";
spawnProcess("/bin/sleep", ["600"], { group: 0, foreground: true });
print("deaf");
for (;;);`);
    await user.enter("./mine.ts");
    await user.seesInTerminal("deaf");
    await user.press("Stop");
    await user.seesInTerminal(/Stopped, by switching the machine off. Type to get a shell.$/);
    await user.enter("sleep 600 &");
    await user.seesInTerminal(/\$ sleep 600 &\s+\[1\] \d+\n.*\$$/);
    await user.press("Stop");
    await user.seesInTerminal(/switching the machine off. Type to get a shell.$/);

    const path = "kernel/sync/mutex.ts";
    await user.openFile(path);
    await user.write(`${readFileSync(path, "utf8")}\nfor (;;);`);
    await user.press("Reboot");
    await user.seesInTerminal(/panic.*mutex.ts.*powered off/is);
  });

  test("processes that together would exhaust the browser are ended with a message", async () => {
    const user = await visit(open);
    await user.write(`import { sleep } from "sojourn";
const kept = [0, 1, 2].map(() => new Uint8Array(2 ** 26));
for (;;) sleep(kept.length);`);
    await user.enter("./mine.ts & ./mine.ts & ./mine.ts & ./mine.ts &");
    await user.seesInTerminal(/Out of memory: here the kernel and all processes together may use 512 MiB/);
    await user.enter("echo alive");
    await user.seesInTerminal(/^alive$/m);
  });
});
