// What both pages have: a bar along the top, a terminal on the left, and the viewer on the right.
import { button, element } from "./elements.ts";
import type { Screen } from "./screen.ts";
import { theme } from "./theme.ts";
import type { Viewer } from "./viewer.ts";
import "./page.css";
import "./viewer.css";

export function layOutPage(tools: HTMLElement[], left: HTMLElement, screen: Screen, viewer: Viewer): void {
  const shade = button("◐", "Switch between light and dark", () => theme.toggle());
  document.body.append(
    element("header", {}, element("h1", {}, "Sojourn"), ...tools, shade),
    element("main", {}, left, viewer.element),
  );
  screen.open();
  // The terminal keeps Tab for itself, so the keyboard needs another way out of it.
  addEventListener("keydown", (event) => {
    if (event.key !== "F2") return;
    if (screen.element.contains(document.activeElement)) viewer.takeKeyboard();
    else screen.terminal.focus();
  });
}
