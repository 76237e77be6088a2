// Work is never lost, and a link takes it elsewhere. In Chromium.
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { DEFAULT_FLAGS } from "../../tools/project/flags.ts";
import { fragmentFor } from "../../tools/project/link.ts";
import { labWithHiddenTest, sojourn } from "../labs/command.ts";
import { describeInBrowser, eventually } from "../support/browser.ts";
import { folderWith } from "../support/machine.ts";
import { PROMPT, Visitor } from "../support/visitor.ts";
import { printedAtTerminal, RACE, siteAddress, visit } from "./site.ts";

const storedIn = (page) =>
  page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith("sojourn-work/")));

describeInBrowser("a site's storage and links", (open) => {
  test("work outlasts a crashed worker, a reload, a second tab, and another release at another path", async () => {
    const user = await visit(open);
    const { page } = user;
    await user.write("// one");
    await page.workers()[0].evaluate(() => setTimeout(() => undefined.broken));
    await user.seesInTerminal(/Sojourn itself failed.*Your files are not\s+affected/s);
    await user.setField("cores", "3");
    await page.locator(".cm-content").focus();
    await page.keyboard.type(" two");
    await page.reload();
    await user.seesInTerminal(/booting on 3 cores.*\$$/s);
    expect(await user.text(".cm-content")).toBe("// one two");

    const home = folderWith({
      "examples/hello.ts": '// A greeting from the course, to begin with.\nconsole.log("hello");',
    });
    const lab = labWithHiddenTest();
    expect(sojourn(home, ["site", "next", "--example", "examples", "--lab", lab]).status).toBe(0);
    const second = await visit(open, { beside: page }, siteAddress(join(home, "next")));
    expect(await second.text(".cm-content")).toBe("// one two");
    await second.write("// from the second tab");
    await user.sees(".cm-content", "// from the second tab");
    await second.choose("Demos…", "hello.ts", "Open");
    await second.run();
    await second.seesInTerminal(/hello\n.*status 0/s);
    await user.press("Files");
    await user.sees("#tree", "hello.ts");
    await second.choose("Project…", "Delete", "Delete…");
    await second.press("Delete", "dialog");
    await second.sees(".cm-content", "a deposit was lost");
    expect(await storedIn(page)).toEqual([]);
    await second.press("Labs…");
    await second.sees("dialog", /From your course/);
    await second.page.locator("dialog li").first().getByRole("button").click();
    await second.sees("#lab", /hidden tests/);
    await second.press("Grade");
    await second.sees("#lab .status", /Score: 0 of 10\. Your instructor may have hidden tests too/);
  });

  test("where storage is full or refused the page says so, and the work can still be run and downloaded", async () => {
    const full = await visit(open);
    await full.page.evaluate(() => {
      for (let size = 2 ** 22, count = 0; size >= 1; ) {
        try {
          localStorage.setItem(`other ${count++}`, "x".repeat(size));
        } catch {
          size >>= 1;
        }
      }
    });
    await full.write("// too much");
    await full.sees("#messages", /not being saved.*storage is full/);
    const { bytes } = await full.download(() => full.press("Download", "#messages"));
    expect(Buffer.from(unzipSync(bytes)["playground/mine.ts"]).toString()).toBe("// too much");
    await full.page.evaluate(() => localStorage.removeItem("other 0"));
    await full.write("// room again");
    await full.sees("#messages", /^$/);
    expect(await storedIn(full.page)).toEqual([["sojourn-work/playground/mine.ts", "// room again"]]);

    const prepare = () => {
      for (const name of ["localStorage", "sessionStorage"])
        Object.defineProperty(window, name, {
          get: () => {
            throw new DOMException("denied", "SecurityError");
          },
        });
    };
    const refused = await visit(open, { prepare });
    await refused.sees("#messages", /does not let the page store anything/);
    await refused.write('console.log("it runs")');
    await refused.run();
    await refused.seesInTerminal("it runs");
  });

  test("a link carries a program and its flags, runs nothing, and overwrites nothing", async () => {
    const author = await visit(open);
    await author.write(RACE);
    await author.setField("seed", "9");
    await author.press("Share…");
    const [link, compact] = await Promise.all(
      ["Link", "Compact view"].map((name) => author.page.getByLabel(name, { exact: true }).inputValue()),
    );
    await author.page.keyboard.press("Escape");
    await author.write("// the reader's own");
    const before = await storedIn(author.page);

    const reader = await visit(open, { beside: author.page }, link);
    await reader.seesInTerminal("Nothing from this link has run");
    await reader.sees(".cm-content", "let count = 0");
    expect(reader.page.workers()).toEqual([]);
    await reader.run();
    await reader.seesInTerminal(printedAtTerminal(RACE, { seed: 9 }));
    expect(await storedIn(reader.page)).toEqual(before);
    await reader.write("// changed");
    await eventually(() => reader.page.url()).toBe(siteAddress());
    await reader.page.reload();
    await reader.sees(".cm-content", "// changed");
    expect((await storedIn(reader.page)).sort()).toEqual([
      ["sojourn-work/mine/mine.ts", "// changed"],
      ...before,
    ]);

    await reader.page.goto(link.slice(0, -20));
    await reader.sees("#messages", /This link is damaged/);
    await reader.page.goto(`${link}${"A".repeat(600_000)}`);
    await reader.sees("#messages", /too large to open/);
    expect(await reader.text(".cm-content")).toBe("// changed");

    const slide = await open(siteAddress().replace("index.html", "sojourn-licences.txt"), {
      viewport: { width: 820, height: 520 },
    });
    await slide.setContent(`<iframe src="${compact}" width="800" height="480"></iframe>`);
    const frame = new Visitor(slide.frameLocator("iframe"));
    await frame.sees(".cm-content", "let count = 0");
    await frame.run();
    await frame.seesInTerminal("has ended, with status 0");
    expect(await frame.page.getByRole("button", { name: "Labs…" }).count()).toBe(0);
  });

  test("a link's kernel is not booted until that is asked for, and a damaged link leaves a working page", async () => {
    const files = new Map([
      [
        "kernel/main.ts",
        'import { uartTransmit } from "sojourn:hardware";\nuartTransmit(1, "their kernel\\n");',
      ],
    ]);
    const fragment = await fragmentFor({ files, program: "", flags: DEFAULT_FLAGS, isCompact: false });
    const user = await visit(open, {}, siteAddress() + fragment);
    await user.seesInTerminal("Nothing from this link has run");
    await user.setField("cores", "1");
    expect(user.page.workers()).toEqual([]);
    await user.press("Reboot");
    await user.seesInTerminal("their kernel");

    const other = await visit(open, {}, `${siteAddress()}#link=2.abc`);
    await other.sees("#messages", "from a newer release");
    await other.seesInTerminal(PROMPT);
  });
});
