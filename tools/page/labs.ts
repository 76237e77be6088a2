// The site's labs: the dialog that starts one, and which one the open project is.
import type { Lab } from "../grade/lab.ts";
import { LAB_FILE } from "../grade/record.ts";
import { labOf, labsIn } from "../project/labs.ts";
import { button, element } from "../viewer/elements.ts";
import { choice, openDialog } from "./dialogs.ts";
import { reporting, sentenceFor } from "./messages.ts";
import { withEngine } from "./remote.ts";
import { site } from "./site.ts";
import type { Workspace } from "./work/workspace.ts";

const MOST_TABS = 4;

export class Labs {
  private all: Lab[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Reading them takes a moment, which the first prompt should not wait for. */
  private get labs(): Lab[] {
    this.all ??= labsIn(this.workspace.shipped.folder);
    return this.all;
  }

  /** Undefined also if its lab cannot be had. */
  readonly ofProject = (): Lab | undefined => this.find().lab;

  /** Why a project that is a lab's cannot be graded here. */
  get objection(): string | undefined {
    return this.find().objection;
  }

  private find(): { lab?: Lab; objection?: string } {
    const { files } = this.workspace.project;
    try {
      return files.has(LAB_FILE) ? { lab: labOf(files, this.labs) } : {};
    } catch (error) {
      return { objection: sentenceFor(error) };
    }
  }

  openDialog(): void {
    const { workspace } = this;
    const action = (text: string, title: string, act: () => Promise<void>): HTMLElement =>
      button(text, title, () => {
        dialog.close();
        void reporting(act)();
      });
    const rowFor = (lab: Lab): HTMLElement => {
      const isBegun = workspace.store.projects().includes(lab.name);
      const start = action(isBegun ? "Start anew" : "Start", "In a new project", () => this.start(lab));
      const resume = isBegun
        ? [action("Continue", `Opens the project ${lab.name}`, () => workspace.open(lab.name))]
        : [];
      return choice(lab.name, lab.summary, ...resume, start);
    };
    const isOwn = ({ name }: Lab): boolean => site.ownLabs.includes(name);
    const groups = {
      "From your course": this.labs.filter(isOwn),
      "Homework, in one file": this.labs.filter((lab) => !isOwn(lab) && lab.submission !== undefined),
      "Kernel labs": this.labs.filter((lab) => !isOwn(lab) && lab.submission === undefined),
    };
    const dialog = openDialog(
      "Labs",
      ...Object.entries(groups).flatMap(([title, labs]) =>
        labs.length === 0
          ? []
          : [element("h3", {}, title), element("ul", { class: "choices" }, ...labs.map(rowFor))],
      ),
    );
  }

  private async start(lab: Lab): Promise<void> {
    const files = await withEngine((engine) => engine.call("startLab", lab.name));
    const unfinished = [...files].filter(([path, text]) => path === lab.submission || text.includes("TODO"));
    this.workspace.create(lab.name, files, { tabs: unfinished.slice(0, MOST_TABS).map(([path]) => path) });
  }
}
