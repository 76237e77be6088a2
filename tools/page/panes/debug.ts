// The Debug pane. It has a run of its own, apart from the terminal's machine.
import type { ResumeKind } from "../../debug/session.ts";
import { type Subject, sourceOf } from "../../project/sources.ts";
import type { SavedRun } from "../../saved/format.ts";
import { button, element } from "../../viewer/elements.ts";
import type { Inspection } from "../../workers/debugging.ts";
import { sentenceFor } from "../messages.ts";
import type { EngineWorker } from "../remote.ts";
import { shortPlace } from "./inspector.ts";
import { type Surroundings, ToolPane } from "./tool.ts";

const COMMANDS: readonly (readonly [kind: ResumeKind, name: string, about: string])[] = [
  ["continue", "Continue", "a breakpoint or a failure"],
  ["next", "Next", "the thread's next line in this call"],
  ["step", "Into", "the thread's next line, in any call"],
  ["finish", "Out", "the caller"],
];

function whenText({ location }: Inspection): string {
  if (location === undefined) return "";
  const { thread, frame, ms, reportStep } = location;
  const when = ms === undefined ? `in step ${reportStep} of the report` : `at ${ms.toFixed(3)} ms`;
  return `${thread}${frame ? ` is at ${shortPlace(frame)}` : " runs no code"}, ${when}.`;
}

export class DebugPane extends ToolPane {
  private readonly controls: HTMLFieldSetElement;
  private readonly answer = element("output");

  constructor(page: Surroundings) {
    super("debug", page);
    const moves = (isReverse: boolean): HTMLElement[] =>
      COMMANDS.map(([kind, name, about]) => {
        const title = isReverse ? `Back to ${about.replace("next", "previous")}` : `On to ${about}`;
        return button(isReverse ? `◂ ${name}` : `${name} ▸`, title, () => this.resume(kind, isReverse));
      });
    const restart = button("Restart", "Back to the program's first line", () =>
      this.move((engine) => engine.call("restart")),
    );
    const expression = element("input", {
      placeholder: "Evaluate, as in queue.length",
      "aria-label": "Expression",
      spellcheck: "false",
    });
    const form = element("form", {}, expression, this.answer);
    form.onsubmit = (event): void => {
      event.preventDefault();
      this.evaluate(expression.value);
    };
    this.controls = element(
      "fieldset",
      { class: "moves", "aria-label": "Stepping" },
      element("div", {}, ...moves(false)),
      element("div", {}, ...moves(true), restart),
      form,
    );
    this.element.append(this.controls, this.status.element, this.inspector.element);
  }

  override clear(): void {
    super.clear();
    this.controls.disabled = true;
    this.status.say(
      "Debug stops at the program's first line. A click in the editor's margin sets a breakpoint.",
    );
  }

  /** With `saved` it follows that schedule of the subject. */
  start(subject: Subject, saved?: SavedRun): void {
    this.begin(subject);
    this.move((engine) => engine.call("debug", saved ?? subject));
  }

  protected override inspect(inspection: Inspection): void {
    super.inspect(inspection);
    this.controls.disabled = false;
    this.answer.textContent = "";
    this.status.say(
      `${inspection.reason}\n${whenText(inspection)}`.trim(),
      inspection.isFault ? "failure" : "",
    );
  }

  private move(command: (engine: EngineWorker) => Promise<Inspection>): void {
    void this.work(async (engine) => {
      const timer = setTimeout(() => this.status.say("Running. Stop interrupts it."), 300);
      this.inspect(await command(engine).finally(() => clearTimeout(timer)));
    });
  }

  /** The margin of a file that has been edited since the run began no longer has that run's lines. */
  private resume(kind: ResumeKind, isReverse: boolean): void {
    const { subject, page } = this;
    if (subject === undefined) return;
    const lines = page.editor
      .breakpoints()
      .filter(({ file, text }) => text === sourceOf(page.workspace.shipped.texts, subject, file));
    this.move((engine) =>
      engine.call(
        "resume",
        kind,
        isReverse,
        lines.map(({ file, line }) => ({ file, line })),
      ),
    );
  }

  private evaluate(expression: string): void {
    void this.work(async (engine) => {
      this.answer.textContent = await engine.call("evaluate", expression).then(
        ({ value }) => `= ${value}`,
        (error: unknown) => sentenceFor(error) ?? "",
      );
    });
  }
}
