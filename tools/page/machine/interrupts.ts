// The interrupt lines. They are the machine's and not in the trace, so this panel always shows the present.

import type { LineState } from "../../live/protocol.ts";
import { card, element } from "../../viewer/elements.ts";

const GLOW_MS = 400;

function stateOf({ masked, pending, inService }: LineState): string {
  const on = (cores: readonly number[]): string =>
    cores.length > 1 ? `on ${cores.length} cores` : `on core ${cores[0]}`;
  if (inService.length > 0) return `in service ${on(inService)}`;
  if (pending.length > 0) return `${masked ? "masked, " : ""}pending ${on(pending)}`;
  return masked ? "masked" : "quiet";
}

function createRow(name: string): Record<"row" | "lamp" | "state" | "count", HTMLElement> {
  const [lamp, state, count] = ["lamp", "state", "count"].map((part) => element("span", { class: part }));
  return {
    row: element("li", {}, lamp, element("span", { class: "name" }, name), count, state),
    lamp,
    state,
    count,
  };
}

export class InterruptPanel {
  private readonly list = element("ul");
  private readonly rows: ReturnType<typeof createRow>[] = [];
  readonly element = card("interrupts", "Interrupts now", [], this.list);

  show(lines: readonly LineState[]): void {
    lines.forEach((line, index) => {
      if (index === this.rows.length) {
        this.rows.push(createRow(line.name));
        this.list.append(this.rows[index].row);
      }
      const { row, lamp, state, count } = this.rows[index];
      const total = line.count.toLocaleString("en");
      // A handler is over in microseconds, so the lamp stays lit for long enough to be seen.
      if (total !== count.textContent && line.count > 0 && lamp.getAnimations().length === 0)
        lamp.animate(
          { background: ["var(--accent)", "transparent"] },
          { duration: GLOW_MS, easing: "ease-in" },
        );
      count.textContent = total;
      state.textContent = stateOf(line);
      row.classList.toggle("active", line.pending.length + line.inService.length > 0);
    });
  }
}
