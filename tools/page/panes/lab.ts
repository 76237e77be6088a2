// The Lab pane: the handout, and the results of grading.
import type { Result } from "../../grade/judge/finding.ts";
import { HANDOUT, type Lab, readLabFile } from "../../grade/lab.ts";
import { ENTRY, type Task, taskFor } from "../../grade/programs.ts";
import { reportOn } from "../../grade/report/build.ts";
import type { TestReport } from "../../grade/report/types.ts";
import { flagsFromWords } from "../../project/flags.ts";
import { workOf } from "../../project/labs.ts";
import type { Subject } from "../../project/sources.ts";
import { button, element } from "../../viewer/elements.ts";
import { reporting, sentenceFor } from "../messages.ts";
import { withEngine } from "../remote.ts";
import { site } from "../site.ts";
import type { Tab } from "../tabs.ts";
import { download } from "../work/transfer.ts";
import type { Workspace } from "../work/workspace.ts";
import { Grading } from "./grading.ts";
import { renderMarkdown } from "./markdown.ts";
import { Status } from "./status.ts";

export interface LabActions {
  downloadProject(): void;
  debug(subject: Subject): void;
  check(subject: Subject): void;
}

export class LabPane implements Tab {
  private readonly status: Status;
  private readonly results = element("ul", { class: "results", "aria-label": "Results" });
  private readonly handout = element("div");
  readonly element = element("div", { id: "lab", class: "tool", tabindex: -1 });
  readonly tools: HTMLElement;
  private lab: Lab | undefined;
  private grading: Grading | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly actions: LabActions,
  ) {
    const handIn = button(
      "Download to hand in",
      "What sojourn lab grade takes. Load, under Project, brings it back",
      () => {
        const file = this.lab?.submission;
        const text = file && workspace.project.files.get(file);
        if (file && text !== undefined) download(file, text);
        else actions.downloadProject();
      },
    );
    this.tools = element("div", { class: "tools" }, handIn);
    this.status = new Status(workspace);
    this.element.append(this.status.element, this.results, this.handout);
  }

  get isBusy(): boolean {
    return this.grading !== undefined;
  }

  takeKeyboard(): void {
    this.element.focus();
  }

  stop(): void {
    this.grading?.stop();
  }

  show(lab: Lab | undefined): void {
    this.stop();
    [this.lab, this.grading] = [lab, undefined];
    this.status.setAboutFiles(false);
    this.results.replaceChildren();
    this.handout.replaceChildren(...(lab ? [renderMarkdown(readLabFile(lab.folder, HANDOUT))] : []));
    this.status.say(
      "Grade runs the tests here. Where the handout has a command for a terminal, use the buttons above.",
    );
  }

  async grade(): Promise<void> {
    const { lab, workspace } = this;
    if (lab === undefined) return;
    this.stop();
    const grading = new Grading();
    this.grading = grading;
    this.results.replaceChildren();
    this.element.scrollTop = 0;
    try {
      await workspace.project.refresh();
      this.status.setAboutFiles(true);
      const work = workOf(lab, workspace.project.files, workspace.project.name);
      const tasks = lab.tests.map((test) => taskFor(lab, test, work));
      const results: Result[] = [];
      const report = (): ReturnType<typeof reportOn> =>
        reportOn({ dir: "", lab, work }, lab.tests, results, () => "");
      const rows = lab.tests.map(({ title }) => element("li", { class: "remark" }, `… ${title}`));
      const showProgress = (): void =>
        this.status.say(`Grading: ${results.filter(Boolean).length} of ${tasks.length} tests.`);
      this.results.replaceChildren(...rows);
      showProgress();
      await grading.run(tasks, (index, result) => {
        results[index] = result;
        rows[index].replaceWith(this.rowFor(report().tests[index], tasks[index], result));
        showProgress();
      });
      const { score, maxScore, error } = report();
      const scope = site.ownLabs.includes(lab.name) ? " Your instructor may have hidden tests too." : "";
      this.status.say(
        `Score: ${score} of ${maxScore}.${error ? ` No test could judge it: ${error}` : scope}`,
        score === maxScore ? "success" : "doubt",
      );
    } catch (error) {
      if (this.grading === grading)
        this.status.say(sentenceFor(error) ?? "Stopped, so there is no score.", "failure");
    } finally {
      if (this.grading === grading) this.grading = undefined;
    }
  }

  private rowFor(
    { name, title, score, maxScore, passed, message, details }: TestReport,
    task: Task,
    { finding }: Result,
  ): HTMLElement {
    const heading = [
      element("b", {}, `${passed ? "✓" : "✗"} ${score}/${maxScore}`),
      " ",
      element("code", {}, name),
      ` ${title}`,
    ];
    if (passed) return element("li", { class: "passed" }, ...heading);
    const [command, ...words] = finding?.words ?? [];
    const isSearch = command === "check";
    const again = button(
      isSearch ? "Show the schedule" : "Debug this test",
      "Runs the test's own program, as the grader did",
      reporting(async () => {
        const program = await withEngine((engine) => engine.call("programOf", task));
        const subject = {
          files: new Map([...task.work, ...program]),
          program: ENTRY,
          flags: flagsFromWords(words),
        };
        (isSearch ? this.actions.check : this.actions.debug)(subject);
      }),
    );
    const body = [
      element("p", {}, message),
      ...(details ? [element("pre", {}, details)] : []),
      ...(command ? [again] : []),
    ];
    const isFirst = this.results.querySelector(".failed") === null;
    return element(
      "li",
      { class: "failed" },
      element("details", isFirst ? { open: "" } : {}, element("summary", {}, ...heading), ...body),
    );
  }
}
