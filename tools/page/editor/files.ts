// The list of the project's files, with the buttons that make, rename and delete one.
import { isSource } from "../../grade/tree.ts";
import { KERNEL, objectionToPath } from "../../project/paths.ts";
import { button, element } from "../../viewer/elements.ts";
import { askForName, askToDelete } from "../dialogs.ts";
import type { Workspace } from "../work/workspace.ts";

const NEW_PROGRAM = 'import { print } from "sojourn";\n\n';

export class FileList {
  private readonly tree = element("div", { id: "tree" });
  private readonly ofActive = element(
    "fieldset",
    {},
    button("Rename", "Rename the open file", () => this.rename()),
    button("Delete", "Delete the open file", () => this.remove()),
  );
  readonly element = element(
    "nav",
    { id: "files", "aria-label": "Files" },
    element(
      "div",
      { class: "file-actions" },
      button("New", "Make a file", () => this.create()),
      this.ofActive,
    ),
    this.tree,
  );
  private readonly unfolded = new Set<string>();
  private shown = "";

  constructor(
    private readonly workspace: Workspace,
    private readonly open: (path: string) => void,
  ) {
    workspace.listeners.add(() => this.show());
  }

  private show(): void {
    const { files, project, view } = this.workspace;
    const paths = [...files.keys()].sort();
    this.ofActive.disabled = !project.files.has(view.active);
    const state = [view.active, ...paths].join("\n");
    if (state === this.shown) return;
    this.shown = state;
    const hadFocus = this.tree.contains(document.activeElement);
    this.tree.replaceChildren(...this.rowsIn("", paths));
    if (hadFocus) this.tree.querySelector<HTMLElement>("[aria-current]")?.focus();
  }

  /** The programs at the top come before folders, and other files after them. `paths` all begin with `folder`. */
  private rowsIn(folder: string, paths: readonly string[]): HTMLElement[] {
    const { active } = this.workspace.view;
    const inner = new Map<string, string[]>();
    const rows: HTMLElement[] = [];
    for (const path of paths) {
      const [name, below] = path.slice(folder.length).split("/");
      if (below !== undefined) inner.set(name, [...(inner.get(name) ?? []), path]);
      else {
        rows.push(button(name, path, () => this.open(path)));
        if (path === active) rows[rows.length - 1].ariaCurrent = "true";
      }
    }
    const folders = [...inner].map(([name, inside]) => {
      const path = `${folder}${name}/`;
      const details = element("details", {}, element("summary", {}, name), ...this.rowsIn(path, inside));
      details.open = this.unfolded.has(path) || active.startsWith(path);
      details.ontoggle = (): unknown => (details.open ? this.unfolded.add(path) : this.unfolded.delete(path));
      return details;
    });
    return folder === "" ? [...rows, ...folders] : [...folders, ...rows];
  }

  /** Some disks ignore case, and a download must unpack on those too. */
  private askForPath(title: string, suggestion: string): Promise<string | undefined> {
    return askForName(title, suggestion, (path) => {
      const wanted = `${path.toLowerCase()}/`;
      const clash = [...this.workspace.files.keys()].find((other) => {
        const taken = `${other.toLowerCase()}/`;
        return taken.startsWith(wanted) || wanted.startsWith(taken);
      });
      return objectionToPath(path) ?? (clash && `there is already ${clash}`);
    });
  }

  private async create(): Promise<void> {
    const path = await this.askForPath("New file", "program.ts");
    if (path === undefined) return;
    this.workspace.change([[path, isSource(path) && !path.startsWith(KERNEL) ? NEW_PROGRAM : ""]]);
    this.open(path);
  }

  private async rename(): Promise<void> {
    const { workspace } = this;
    const from = workspace.view.active;
    const to = await this.askForPath(`Rename ${from}`, from);
    if (to === undefined) return;
    workspace.change([
      [to, workspace.project.files.get(from) ?? ""],
      [from, null],
    ]);
    this.open(to);
  }

  private async remove(): Promise<void> {
    const path = this.workspace.view.active;
    if (await askToDelete(path, "This cannot be undone.")) this.workspace.change([[path, null]]);
  }
}
