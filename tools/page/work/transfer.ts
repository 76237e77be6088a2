// Takes work out of the browser as a download, and puts it back from a file.
import type { Lab } from "../../grade/lab.ts";
import { isSource, type Tree, textOf } from "../../grade/tree.ts";
import { LoadError } from "../../loader/errors.ts";
import { unzipProject, zipProject } from "../../project/archive.ts";
import { freeName, LARGEST_FILE, objectionToPath } from "../../project/paths.ts";
import { element } from "../../viewer/elements.ts";
import { tell } from "../messages.ts";
import { withEngine } from "../remote.ts";
import { site } from "../site.ts";
import type { Workspace } from "./workspace.ts";

/** A browser may start to read a download some time after the click. */
const DOWNLOAD_PATIENCE_MS = 60_000;

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_PATIENCE_MS);
}

export async function downloadProject({ project }: Workspace, lab: Lab | undefined): Promise<void> {
  let files: Tree = new Map(project.files);
  if (lab !== undefined) {
    const own = files;
    // Grading needs none of what this adds, so if the worker fails, the work still gets out.
    files = await withEngine((engine) =>
      engine.call("withSupport", lab.name, own, site.ownLabs.includes(lab.name)),
    ).catch(() => own);
  }
  const name = project.name || site.server?.folder || "project";
  download(`${name}.zip`, zipProject(files, name));
}

/** A file of the same name is kept under another. */
async function loadFile(workspace: Workspace, file: File, path: string): Promise<string> {
  const objection = file.size > LARGEST_FILE ? "it is larger than 1 MiB" : objectionToPath(path);
  if (objection !== undefined) throw new LoadError(`${file.name} was not loaded: ${objection}`);
  const text = textOf(new Uint8Array(await file.arrayBuffer()));
  const { files } = workspace.project;
  const earlier = files.get(path);
  const copy =
    earlier === undefined || earlier === text ? undefined : freeName(path, (name) => files.has(name));
  workspace.change([...(copy ? [[copy, earlier as string] as const] : []), [path, text]]);
  workspace.openFile(path);
  return `Loaded ${path}.${copy ? ` The one that was here is now ${copy}.` : ""}`;
}

/** A zip becomes a new project, and any other file joins the one that is open. Nothing is overwritten. */
export async function loadFiles(
  workspace: Workspace,
  chosen: readonly File[],
  lab: Lab | undefined,
): Promise<void> {
  const done: string[] = [];
  for (const file of chosen) {
    if (/\.zip$/i.test(file.name)) {
      const files = unzipProject(new Uint8Array(await file.arrayBuffer()), file.name);
      workspace.create(file.name.replace(/( ?\(\d+\))?\.zip$/i, ""), files);
      done.push(`Loaded ${file.name} as the project ${workspace.project.name}.`);
    } else {
      // A homework is one file, whatever the browser or the course site has called it.
      const isHomework = lab?.submission !== undefined && chosen.length === 1 && isSource(file.name);
      done.push(await loadFile(workspace, file, (isHomework && lab.submission) || file.name));
    }
  }
  tell(done.join(" "));
}

export function chooseFiles(then: (files: File[]) => void): void {
  const input = element("input", {
    type: "file",
    multiple: "",
    accept: ".zip,.ts,.js,.mts,.mjs,.csv,.txt,.md",
  });
  input.onchange = (): void => then([...(input.files ?? [])]);
  input.click();
}
