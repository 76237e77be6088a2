// The controls for projects: which one is open, and what can be done with it. It also says when work is not safe.
import { FORMAT } from "../../browser/store.ts";
import type { Lab } from "../../grade/lab.ts";
import { objectionToName } from "../../project/paths.ts";
import type { Project } from "../../project/project.ts";
import { button, element } from "../../viewer/elements.ts";
import { askForName, askToDelete, choice, openDialog } from "../dialogs.ts";
import { reporting, warn } from "../messages.ts";
import { site } from "../site.ts";
import { EXAMPLE, EXAMPLE_TEXT } from "./example.ts";
import { chooseFiles, downloadProject, loadFiles } from "./transfer.ts";
import { HOME, type Workspace } from "./workspace.ts";

export class ProjectControls {
  private readonly list = element("select", { "aria-label": "Project" });
  readonly element = element(
    "fieldset",
    { id: "projects" },
    this.list,
    button("Project…", "Download, load, make or delete a project", () => this.openMenu()),
  );
  /** A link's project has no name in the store yet, so it is offered as itself. */
  private offered: (Project | string)[] = [];
  readonly download = reporting(() => downloadProject(this.workspace, this.labOfProject()));
  private readonly load = reporting((files: File[]) => loadFiles(this.workspace, files, this.labOfProject()));

  constructor(
    private readonly workspace: Workspace,
    private readonly labOfProject: () => Lab | undefined,
  ) {
    workspace.listeners.add(() => this.show());
    this.list.onchange = reporting(() => {
      const chosen = this.offered[this.list.selectedIndex];
      return typeof chosen === "string" ? workspace.open(chosen) : workspace.show(chosen);
    });
    const refresh = (): void => void workspace.project.refresh();
    addEventListener("focus", refresh);
    addEventListener("storage", ({ key }) => (key === null || key.startsWith(FORMAT)) && refresh());
    addEventListener("beforeunload", (event) => {
      if ([...workspace.views.keys()].some(({ hasUnsaved }) => hasUnsaved)) event.preventDefault();
    });
    // A file that is dropped on a page would otherwise take the page's place.
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") === true;
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault(), true);
    addEventListener(
      "drop",
      (event) => {
        if (!hasFiles(event)) return;
        event.preventDefault();
        event.stopPropagation();
        void this.load([...(event.dataTransfer?.files ?? [])]);
      },
      true,
    );
  }

  private show(): void {
    const { store, views, project } = this.workspace;
    const opened = [...views.keys()];
    const links = opened.filter(({ draft }) => draft === "new");
    const names = opened.filter((one) => !links.includes(one)).map(({ name }) => name);
    this.offered = [...new Set([HOME, ...[...store.projects(), ...names].sort()]), ...links];
    const labels = this.offered.map((one) =>
      typeof one === "string" ? one || `${site.server?.folder}/` : `${one.name} (not saved)`,
    );
    if (labels.join("/") !== [...this.list.options].map(({ text }) => text).join("/"))
      this.list.replaceChildren(...labels.map((label) => new Option(label)));
    this.list.selectedIndex = this.offered.indexOf(project.draft === "new" ? project : project.name);

    const failing = [project, ...opened].find(
      ({ problem, hasUnsaved }) => problem && (hasUnsaved || opened.length === 1),
    );
    const rescue = button("Download", "Download the project as a zip", () => {
      if (failing) this.workspace.show(failing);
      void this.download();
    });
    const where = failing === project ? "" : ` in ${failing?.name}`;
    warn(
      "storage",
      failing &&
        `Your changes${where} are not being saved. ${failing.problem} Download them before you leave.`,
      rescue,
    );
  }

  private openMenu(): void {
    const { workspace } = this;
    const { name } = workspace.project;
    const action = (text: string, act: () => unknown): HTMLElement =>
      button(text, "", () => {
        dialog.close();
        void reporting(act)();
      });
    const create = async (): Promise<void> => {
      const wanted = await askForName("New project", "project", objectionToName);
      if (wanted !== undefined) workspace.create(wanted, new Map([[EXAMPLE, EXAMPLE_TEXT]]));
    };
    const remove = async (): Promise<void> => {
      if (await askToDelete(`the project ${name}`, "All its files go, and this cannot be undone."))
        await workspace.remove();
    };
    const where = site.server
      ? "Changes are saved in the folder that the server runs in, as you type. A new project is a folder in that."
      : "Changes are saved in this browser as you type. Clearing its data deletes them, so download what matters.";
    const rows = [
      choice(
        "Download",
        "All its files, as a zip. Hand this in for a lab.",
        action("Download", this.download),
      ),
      choice(
        "Load",
        "A zip becomes a new project. Other files join this one.",
        action("Load…", () => chooseFiles(this.load)),
      ),
      choice("New", "A project with the shipped kernel.", action("New…", create)),
      ...(site.server ? [] : [choice("Delete", "Frees its room in the browser.", action("Delete…", remove))]),
    ];
    const dialog = openDialog(
      "Project",
      element("p", {}, where),
      element("ul", { class: "choices" }, ...rows),
    );
  }
}
