// A stopped run: its threads, one thread's calls, and the variables in reach. Check and Debug each have one.
import type { ThreadId } from "../../debug/answers.ts";
import { button, element } from "../../viewer/elements.ts";
import type { Inspection } from "../../workers/debugging.ts";

export interface Choices {
  thread(id: ThreadId): void;
  frame(index: number): void;
}

export function shortPlace(place: { file: string; line: number } | undefined): string {
  return place ? `${place.file.slice(place.file.lastIndexOf("/") + 1)}:${place.line}` : "";
}

export function row(cells: readonly (string | Node)[], attributes: Record<string, string> = {}): HTMLElement {
  return element("tr", attributes, ...cells.map((cell) => element("td", {}, cell)));
}

/** A click anywhere chooses it, and its first cell is a button for the keyboard. */
export function choosableRow(
  [first, ...rest]: readonly string[],
  isChosen: boolean,
  choose: () => void,
  kind = "",
): HTMLElement {
  const made = row([button(first, "", () => undefined), ...rest], {
    class: `choosable ${kind}`,
    "aria-current": String(isChosen),
  });
  made.querySelector("button")?.removeAttribute("aria-label");
  made.onclick = choose;
  return made;
}

function section(name: string, rows: readonly HTMLElement[], none: string): HTMLElement {
  const body = rows.length > 0 ? element("table", {}, ...rows) : element("p", { class: "remark" }, none);
  return element("section", { class: name.toLowerCase(), "aria-label": name }, element("h2", {}, name), body);
}

export class Inspector {
  readonly element = element("div", { class: "inspector" });

  constructor(private readonly choices: Choices) {}

  show(inspection: Inspection | undefined): void {
    if (inspection === undefined) {
      this.element.replaceChildren();
      return;
    }
    const { threads, calls, variables, output } = inspection;
    const focused = this.element.querySelector("section:focus-within")?.className;
    const threadRows = threads.map(({ id, name, priority, state, place, isSelected, isBlocked }) =>
      choosableRow(
        [name, state, `priority ${priority}`, shortPlace(place)],
        isSelected,
        () => this.choices.thread(id),
        isBlocked ? "blocked" : "",
      ),
    );
    const callRows = calls.map(({ text, isSelected }, index) =>
      choosableRow([text], isSelected, () => this.choices.frame(index)),
    );
    this.element.replaceChildren(
      section("Threads", threadRows, "None is left."),
      section(
        "Variables",
        variables.map(({ name, value }) => row([name, value])),
        "None.",
      ),
      section("Calls", callRows, "None."),
      ...(output === ""
        ? []
        : [
            element(
              "section",
              { class: "output", "aria-label": "Output" },
              element("h2", {}, "Output"),
              element("pre", {}, output),
            ),
          ]),
    );
    if (focused) this.element.querySelector<HTMLElement>(`.${focused} [aria-current="true"] button`)?.focus();
  }
}
