// The page of a site and of `sojourn web`. It opens the link in its address, or else the project that was last used.
import { unpackShipped } from "../browser/shipped.ts";
import { BrowserStore } from "../browser/store.ts";
import { type Link, parseLink } from "../project/link.ts";
import { element } from "../viewer/elements.ts";
import { reporting, sentenceFor, tell } from "./messages.ts";
import { Page } from "./page.ts";
import { loadPart, site } from "./site.ts";
import { FolderStore } from "./work/folder-store.ts";
import { NoStore } from "./work/no-store.ts";
import { Workspace } from "./work/workspace.ts";
import "./frame.css";
import "./machine/machine.css";
import "./editor/editor.css";
import "./panes/panes.css";

function isCompact(fragment: string): boolean {
  return new URLSearchParams(fragment.slice(1)).get("view") === "compact";
}

function openLink(workspace: Workspace, { files, program, flags }: Link): void {
  const { shipped } = workspace;
  const edited = [...files.keys()].filter(
    (path) => shipped.texts.has(path) && shipped.texts.get(path) !== files.get(path),
  );
  const tabs = [...(files.has(program) ? [program] : []), ...edited.slice(0, 3)];
  workspace.create(program.replace(/^.*\/|\.\w+$/g, ""), files, { program, flags, tabs }, true);
}

async function start(): Promise<void> {
  const startsCompact = isCompact(location.hash);
  const parts = ["files", "compiled", "engine"] as const;
  const [files] = await Promise.all(parts.map(loadPart));
  const store = startsCompact
    ? new NoStore()
    : site.server
      ? new FolderStore(tell)
      : new BrowserStore(() => localStorage);
  const workspace = new Workspace(unpackShipped(files), store, !startsCompact);
  new Page(workspace, startsCompact);

  const follow = reporting(async () => {
    try {
      const link = await parseLink(location.hash);
      if (link === undefined) return;
      // The names that are taken must be known before the link's project gets its own.
      if (site.server) await store.read("");
      openLink(workspace, link);
    } finally {
      if (workspace.project === undefined) await workspace.openLast();
    }
  });
  addEventListener("hashchange", () =>
    isCompact(location.hash) === startsCompact ? follow() : location.reload(),
  );
  await follow();
  // Once a link's project has been saved or left, a reload must not bring back the link in its place.
  workspace.listeners.add(() => {
    if (!startsCompact && location.hash !== "" && workspace.project.draft !== "new")
      history.replaceState(null, "", location.pathname + location.search);
  });
}

const waiting = element("p", { id: "waiting", role: "status" }, "Loading Sojourn…");
document.body.append(waiting);
start().then(
  () => waiting.remove(),
  (error: unknown) => {
    waiting.textContent = sentenceFor(error) ?? "";
  },
);
