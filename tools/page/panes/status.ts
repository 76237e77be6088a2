// The line at the top of a pane that says how its work stands.
import { isSameTree, type Tree } from "../../grade/tree.ts";
import { clipped, element } from "../../viewer/elements.ts";
import type { Workspace } from "../work/workspace.ts";

export class Status {
  private readonly text = element("span");
  /** A verdict or a score must not pass for that of later work. */
  private readonly note = element("i", { hidden: "" }, " You have changed files since.");
  readonly element = element("p", { class: "status", role: "status" }, this.text, this.note);
  private files: Tree | undefined;

  constructor(private readonly workspace: Workspace) {
    workspace.listeners.add(() => this.compare());
  }

  say(text: string, kind: "" | "failure" | "success" | "doubt" = ""): void {
    this.text.textContent = clipped(text);
    this.element.className = `status ${kind}`;
  }

  /** From now on it speaks of the project as it is at this moment, or with `false` of no files at all. */
  setAboutFiles(isAbout: boolean): void {
    this.files = isAbout ? new Map(this.workspace.project.files) : undefined;
    this.compare();
  }

  private compare(): void {
    this.note.hidden = this.files === undefined || isSameTree(this.workspace.project.files, this.files);
  }
}
