// Puts the page together: its two panes, and the buttons that act on the open project.
import { USUAL_WIDTH } from "../../base/text/width.ts";
import type { Lab } from "../grade/lab.ts";
import { LoadError } from "../loader/errors.ts";
import type { Project } from "../project/project.ts";
import type { Subject } from "../project/sources.ts";
import type { SavedRun } from "../saved/format.ts";
import { button, element } from "../viewer/elements.ts";
import { layOutPage } from "../viewer/layout.ts";
import { openDemos } from "./demos.ts";
import { Editor } from "./editor/editor.ts";
import { TypeService } from "./editor/types.ts";
import { Labs } from "./labs.ts";
import { MachineConsole } from "./machine/console.ts";
import { field, machineSettings } from "./machine/settings.ts";
import { messageBar, reporting, tell } from "./messages.ts";
import { CheckPane } from "./panes/check.ts";
import { DebugPane } from "./panes/debug.ts";
import { LabPane } from "./panes/lab.ts";
import { PATHFINDER } from "./showpieces.ts";
import { Tabs } from "./tabs.ts";
import { ProjectControls } from "./work/projects.ts";
import { linkTo, share } from "./work/sharing.ts";
import type { Workspace } from "./work/workspace.ts";

export class Page {
  private readonly labs: Labs;
  private readonly console: MachineConsole;
  private readonly editor: Editor;
  private readonly projects: ProjectControls;
  private readonly checkPane: CheckPane;
  private readonly debugPane: DebugPane;
  private readonly labPane: LabPane;
  private readonly left: Tabs<"Terminal" | "Check" | "Debug" | "Lab">;
  private readonly right: Tabs<"Editor" | "Timeline">;
  private readonly runButton = this.action(
    "Run",
    "Run the program on a fresh machine (Ctrl-Enter)",
    async () => {
      const { program } = await this.subject();
      this.left.show("Terminal");
      if (!this.editor.element.contains(document.activeElement)) this.console.takeKeyboard();
      this.console.run(program);
    },
  );
  private readonly gradeButton = this.action("Grade", "Run the lab's tests", () => {
    this.left.show("Lab");
    return this.labPane.grade();
  });
  private shown: { project: Project; lab: Lab | undefined } | undefined;

  /** A compact page has only what one example needs. */
  constructor(
    private readonly workspace: Workspace,
    isCompact: boolean,
  ) {
    this.labs = new Labs(workspace);
    this.console = new MachineConsole(workspace);
    this.editor = new Editor(workspace, new TypeService(workspace, this.labs.ofProject));
    this.projects = new ProjectControls(workspace, this.labs.ofProject);
    const surroundings = {
      workspace,
      editor: this.editor,
      showEditor: (): void => this.right.show("Editor"),
    };
    this.checkPane = new CheckPane(surroundings, (subject, saved) => this.debug(subject, saved));
    this.debugPane = new DebugPane(surroundings);
    this.labPane = new LabPane(workspace, {
      downloadProject: this.projects.download,
      check: (subject) => this.check(subject),
      debug: (subject) => this.debug(subject),
    });
    const { screen, picture } = this.console;
    this.left = new Tabs("left", {
      Terminal: this.console,
      Check: this.checkPane,
      Debug: this.debugPane,
      Lab: this.labPane,
    });
    this.right = new Tabs("right", { Editor: this.editor, Timeline: picture.viewer });

    document.body.classList.toggle("compact", isCompact);
    const whole = this.action(
      "Open in full",
      "Opens this, with your changes, in a tab of its own",
      async () => {
        open(await linkTo(workspace, false), "_blank", "noopener");
      },
    );
    layOutPage({
      tools: isCompact ? [this.runControls(), whole] : this.mainControls(),
      bars: isCompact
        ? [messageBar]
        : [element("div", { id: "run-bar" }, this.runControls(), ...this.machineControls()), messageBar],
      left: this.left,
      right: this.right,
      screen,
      columns: USUAL_WIDTH,
    });
    workspace.listeners.add(() => this.update());
    addEventListener("keydown", (event) => this.obeyKey(event), true);
  }

  private action(text: string, title: string, act: () => unknown): HTMLButtonElement {
    return button(text, title, () => {
      tell(undefined);
      void reporting(act)();
    });
  }

  private mainControls(): HTMLElement[] {
    const runDemo = (command: string): Promise<void> => {
      this.left.show("Terminal");
      this.right.show("Timeline");
      this.console.takeKeyboard();
      return this.console.enter(command);
    };
    const pathfinder = this.action(
      "Pathfinder",
      "The priority inversion that kept resetting a Mars lander",
      () => runDemo(PATHFINDER),
    );
    pathfinder.classList.add("primary");
    const showEditor = (): void => this.right.show("Editor");
    const starts = element(
      "fieldset",
      {},
      pathfinder,
      this.action("Demos…", "Run a demo, or open it for changing", () =>
        openDemos(this.workspace, { run: runDemo, showEditor }),
      ),
      this.action("Labs…", "Start a lab or a homework", () => this.labs.openDialog()),
    );
    return [
      starts,
      this.projects.element,
      this.action("Share…", "Make a link to this program", () => share(this.workspace)),
    ];
  }

  private runControls(): HTMLElement {
    const args = field(this.workspace, "args");
    args.placeholder = args.ariaLabel = "Arguments";
    args.onkeyup = ({ key }): unknown => key === "Enter" && this.runButton.click();
    this.runButton.id = "run";
    return element(
      "fieldset",
      { id: "run-controls" },
      this.runButton,
      args,
      this.action("Check", "Try every schedule of the program", async () => this.check(await this.subject())),
      this.action("Debug", "Step through the program, forwards and backwards", async () =>
        this.debug(await this.subject()),
      ),
      this.gradeButton,
      this.action("Stop", "Stop whatever is running", () => this.stop()),
    );
  }

  private machineControls(): HTMLElement[] {
    const reboot = (): Promise<void> => {
      this.left.show("Terminal");
      return this.console.reboot();
    };
    const commit = (): unknown => this.console.hasShell && this.console.reboot();
    return [
      machineSettings(this.workspace, commit),
      this.action("Reboot", "Boot again, with the kernel as it is now", reboot),
    ];
  }

  private obeyKey(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog")) return;
    const { problem } = this.workspace.project;
    if (event.key === "Enter") this.runButton.click();
    else if (event.key === "s" && this.editor.element.contains(document.activeElement)) {
      if (problem === undefined && !document.body.classList.contains("compact"))
        tell("Every change is saved as you type.");
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** With what another editor or tab may have changed. */
  private async subject(): Promise<Subject> {
    // A field tells of its new value only when it loses the focus.
    document
      .querySelector("#run-controls input:focus, #settings input:focus")
      ?.dispatchEvent(new Event("change"));
    this.workspace.keepProgram();
    await this.workspace.project.refresh();
    const { subject } = this.workspace;
    if (subject.program === "")
      throw new LoadError("This project has no program. Files makes one, and Demos has many");
    return subject;
  }

  private check(subject: Subject): void {
    this.left.show("Check");
    this.checkPane.start(subject);
  }

  private debug(subject: Subject, saved?: SavedRun): void {
    this.left.show("Debug");
    this.debugPane.start(subject, saved);
  }

  private async stop(): Promise<void> {
    const busy = [this.checkPane, this.debugPane, this.labPane].filter(({ isBusy }) => isBusy);
    for (const pane of busy) pane.stop();
    if (busy.length === 0 || this.console.picture.history.isBusy) await this.console.stop();
  }

  private update(): void {
    const { project, view } = this.workspace;
    const [before, lab] = [this.shown, this.labs.ofProject()];
    this.shown = { project, lab };
    this.runButton.textContent =
      `▶\ufe0e Run ${view.program.slice(view.program.lastIndexOf("/") + 1)}`.trim();
    if (before?.project === project && before.lab === lab) return;
    this.gradeButton.hidden = lab === undefined;
    this.left.offer("Lab", lab !== undefined);
    this.labPane.show(lab);
    if (before?.project === project) return;
    for (const pane of [this.checkPane, this.debugPane]) pane.clear();
    this.left.show(lab ? "Lab" : "Terminal");
    this.right.show("Editor");
    this.console.changeProject();
    if (this.labs.objection) tell(this.labs.objection);
    if (before === undefined && window === top) this.left.takeKeyboard();
  }
}
