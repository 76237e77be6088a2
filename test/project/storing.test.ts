// Projects in a browser's storage: no text is dropped, whatever two tabs and a full disk do.
import fc from "fast-check";
import { expect, test } from "vitest";
import { BrowserStore } from "../../tools/browser/store.ts";
import { Project } from "../../tools/project/project.ts";

class FakeStorage extends Map {
  isFull = false;
  get length() {
    return this.size;
  }
  key = (index) => [...this.keys()][index];
  getItem = (key) => this.get(key) ?? null;
  removeItem = (key) => this.delete(key);
  setItem(key, text) {
    if (this.isFull) throw new Error("QuotaExceededError");
    this.set(key, text);
  }
}

function tabOn(storage, ...draft) {
  const told = [];
  const project = new Project(
    "p",
    new BrowserStore(() => storage),
    { changed() {}, tell: (text) => told.push(text) },
    ...draft,
  );
  return Object.assign(project, { told });
}

async function storedIn(storage, name = "p") {
  return Object.fromEntries(await new BrowserStore(() => storage).read(name));
}

test("the stored form of version 1 opens, and is what is written", async () => {
  const entries = [
    ["sojourn-work", "1"],
    ["sojourn-work/p/lib/a.ts", "é"],
  ];
  expect(await storedIn(new FakeStorage([...entries, ["sojourn-work/p2/b.ts", ""], ["other", ""]]))).toEqual({
    "lib/a.ts": "é",
  });
  const storage = new FakeStorage();
  tabOn(storage).change([["lib/a.ts", "é"]]);
  // Not even a microtask has passed, so a reload could not come in between.
  expect([...storage]).toEqual(entries);
});

test("what a newer release has stored is left alone", async () => {
  const entries = [
    ["sojourn-work", "2"],
    ["sojourn-work/p/a.ts", "theirs"],
  ];
  const storage = new FakeStorage(entries);
  const tab = tabOn(storage);
  tab.change([["a.ts", "ours"]]);
  await tab.refresh();
  expect([[...storage], tab.files.get("a.ts"), tab.hasUnsaved]).toEqual([entries, "ours", true]);
  expect(tab.problem).toContain("newer release");
});

test("a draft is stored at its first change, and a new one under a name that is free", async () => {
  const storage = new FakeStorage([["sojourn-work/p/a.ts", "old"]]);
  const [link, home] = ["new", "default"].map((draft) =>
    tabOn(
      storage,
      draft,
      new Map([
        ["a.ts", draft],
        ["b.ts", draft],
      ]),
    ),
  );
  await Promise.all([link.refresh(), home.refresh()]);
  expect([storage.size, Object.fromEntries(home.files)]).toEqual([1, { "a.ts": "old" }]);
  link.change([["a.ts", "edited"]]);
  await link.refresh();
  expect([await storedIn(storage), await storedIn(storage, "p-2")]).toEqual([
    { "a.ts": "old" },
    { "a.ts": "edited", "b.ts": "new" },
  ]);
});

test("an open tab outlasts the clearing of its storage", async () => {
  const storage = new FakeStorage();
  const tab = tabOn(storage);
  tab.change([
    ["a.ts", "a"],
    ["b.ts", "b"],
  ]);
  await tab.refresh();
  storage.clear();
  await tab.refresh();
  tab.change([["a.ts", "a2"]]);
  await tab.refresh();
  expect(await storedIn(storage)).toEqual({ "a.ts": "a2", "b.ts": "b" });
});

test("of two tabs that edit at random, every text is kept that nobody replaced while looking at it", async () => {
  const action = fc.record({
    tab: fc.nat(1),
    path: fc.constantFrom("a.ts", "b.ts", "a-2.ts"),
    kind: fc.constantFrom("edit", "edit", "edit", "delete", "refresh", "wait", "fill", "free"),
  });
  let conflicts = 0;
  const property = fc.asyncProperty(fc.array(action, { maxLength: 30, size: "max" }), async (actions) => {
    // A project that is wholly gone stays in a tab that has it open, as the test above shows.
    const storage = new FakeStorage([["sojourn-work/p/stays.ts", ""]]);
    const tabs = [tabOn(storage), tabOn(storage)];
    const owed = new Set();
    for (const [index, { tab, path, kind }] of actions.entries()) {
      const project = tabs[tab];
      if (kind === "edit" || kind === "delete") {
        const text = kind === "edit" ? `text ${index}` : null;
        owed.delete(project.files.get(path));
        if (text !== null) owed.add(text);
        project.change([[path, text]]);
      } else if (kind === "refresh") await project.refresh();
      else if (kind === "wait") await Promise.resolve();
      else storage.isFull = kind === "fill";
    }
    storage.isFull = false;
    for (const project of [...tabs, ...tabs, ...tabs]) await project.refresh();
    const stored = await storedIn(storage);
    expect(Object.values(stored)).toEqual(expect.arrayContaining([...owed]));
    for (const { files, problem, hasUnsaved } of tabs)
      expect([Object.fromEntries(files), problem, hasUnsaved]).toEqual([stored, undefined, false]);
    conflicts += tabs[0].told.length;
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(conflicts).toBeGreaterThan(100);
});
