// The Check pane: a search's progress, its verdict, and the counterexample step by step.
import type { Account } from "../../check/report/explanation.ts";
import type { Subject } from "../../project/sources.ts";
import type { SavedRun } from "../../saved/format.ts";
import { button, element } from "../../viewer/elements.ts";
import type { CheckResult } from "../../workers/checking.ts";
import { checkbox } from "../machine/settings.ts";
import { download } from "../work/transfer.ts";
import { choosableRow, shortPlace } from "./inspector.ts";
import { type Surroundings, ToolPane } from "./tool.ts";

/** They have the names of the flags, which the reports speak of. */
const OPTIONS = [
  ["races", "--no-races", "A data race is no bug in itself: look for what it can lead to"],
  ["starvation", "--starvation", "Also fail if one thread can go for ever without progress()"],
  ["inversions", "--inversions", "Also fail on an unbounded priority inversion"],
  ["spurious", "--spurious", "A condition wait may return unsignalled"],
  ["followsPolicy", "--sched", "Only the schedules that the chosen policy allows on the chosen cores"],
  ["inKernel", "--in-kernel", "Also interleave the kernel's own steps, on the chosen cores"],
  ["full", "--full", "Show every step of a long schedule"],
] as const;

export class CheckPane extends ToolPane {
  private readonly report = element("div", { class: "report" });
  private steps: HTMLElement[] = [];
  private account: Account | undefined;
  private chosen = 0;

  constructor(
    page: Surroundings,
    private readonly debug: (subject: Subject, saved: SavedRun) => void,
  ) {
    super("check", page);
    const options = OPTIONS.map(([name, text, title]) => checkbox(page.workspace, name, text, title));
    this.element.append(
      element("fieldset", { class: "options", "aria-label": "What to look for" }, ...options),
      this.status.element,
      this.report,
      this.inspector.element,
    );
    this.report.onkeydown = (event): void => {
      const next = this.chosen + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? Number.NaN);
      if (this.steps[next] === undefined) return;
      event.preventDefault();
      this.choose(next);
      this.steps[next].querySelector("button")?.focus();
    };
  }

  override clear(): void {
    super.clear();
    this.report.replaceChildren();
    this.steps = [];
    this.status.say("Check tries every schedule of the program, and shows one that fails.");
  }

  start(subject: Subject): void {
    this.begin(subject);
    const start = performance.now();
    const showProgress = (states: number): void =>
      this.status.say(
        `Searching ${subject.program}: ${states.toLocaleString("en")} states, ${Math.round((performance.now() - start) / 1000)} s.`,
      );
    showProgress(0);
    void this.work(async (engine) => {
      engine.onNotice = (notice): void => {
        if (notice.kind === "progress") showProgress(notice.states);
      };
      const result = await engine.call("check", subject);
      this.showResult(subject, result);
      if (result.counterexample === undefined) return;
      await engine.call("debug", result.counterexample.saved);
      this.choose(this.steps.length - 1);
    });
  }

  private showResult(subject: Subject, { report, counterexample }: CheckResult): void {
    const { verdict, message, text, states } = report;
    if (counterexample === undefined) {
      const [first, ...rest] = text.trim().split(/(?<=[.:])\n/);
      this.status.say(
        first.replaceAll("\n", " "),
        verdict === "ok" ? "success" : verdict === "incomplete" ? "doubt" : "failure",
      );
      if (verdict === "ok" && states === 1)
        rest.unshift(
          "There was only one schedule to try. Does the program need arguments, or start no thread?",
        );
      this.report.append(
        ...rest.map((part) => (/^\s|\n\s/.test(part) ? element("pre", {}, part) : element("p", {}, part))),
      );
      return;
    }
    const { account, saved } = counterexample;
    this.account = account;
    this.status.say(message, "failure");
    this.steps = account.steps.map(({ thread, place, source, effects, isNotable }, index) => {
      const made = choosableRow(
        [String(index + 1), thread, shortPlace(place), effects],
        false,
        () => this.choose(index),
        isNotable ? "notable" : "",
      );
      made.title = source;
      return made;
    });
    const rows = account.steps.flatMap(({ divider }, index) => [
      ...(divider === undefined
        ? []
        : [element("tr", { class: "divider" }, element("td", { colspan: 4 }, divider))]),
      this.steps[index],
    ]);
    const name = `${subject.program.replace(/^.*\/|\.\w+$/g, "")}-bug.json`;
    this.report.append(
      element("table", { class: "steps", "aria-label": "Steps" }, ...rows),
      ...account.ending
        .filter((line) => line !== "")
        .map((line) => element(line.startsWith(" ") ? "pre" : "p", {}, line)),
      element(
        "fieldset",
        {},
        button("Debug this schedule", "Step through it line by line, forwards and backwards", () =>
          this.debug(subject, saved),
        ),
        button("Save", "Download it, for sojourn view and sojourn debug", () =>
          download(name, JSON.stringify(saved)),
        ),
      ),
    );
  }

  /** The line is the step's own. The threads and values are as the step leaves them. */
  private choose(index: number): void {
    const step = this.account?.steps[index];
    if (step === undefined) return;
    this.chosen = index;
    for (const [other, row] of this.steps.entries()) row.ariaCurrent = String(other === index);
    void this.work(async (engine) => {
      if (index !== this.chosen) return;
      const inspection = await engine.call("goToEndOfStep", index + 1, step.threadId);
      this.inspect(inspection, step.place);
      this.inspector.element.prepend(element("h2", { class: "when" }, `After step ${index + 1}`));
      // The inspector has only now taken its room.
      this.steps[this.chosen].scrollIntoView({ block: "nearest" });
    });
  }
}
