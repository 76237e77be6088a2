// A pane that shows one of several things, with a tab for each.
import { button, element } from "../viewer/elements.ts";
import type { Pane } from "../viewer/layout.ts";

export interface Tab extends Pane {
  /** They stand beside the tabs while this one is shown. */
  readonly tools?: HTMLElement;
}

export class Tabs<Name extends string> implements Pane {
  readonly element: HTMLElement;
  private readonly buttons = new Map<Name, HTMLButtonElement>();
  private shown!: Name;

  constructor(
    id: string,
    private readonly tabs: Readonly<Record<Name, Tab>>,
  ) {
    const names = Object.keys(tabs) as Name[];
    for (const name of names) {
      const tab = button(name, "", () => this.show(name));
      tab.role = "tab";
      tabs[name].element.role = "tabpanel";
      this.buttons.set(name, tab);
    }
    const list = element("div", { role: "tablist" }, ...this.buttons.values());
    const header = element("header", {}, list, ...names.flatMap((name) => tabs[name].tools ?? []));
    this.element = element(
      "section",
      { id, class: "card pane" },
      header,
      ...names.map((name) => tabs[name].element),
    );
    this.show(names[0]);
  }

  show(wanted: Name): void {
    this.shown = wanted;
    this.element.dataset.shown = wanted;
    for (const [name, tab] of this.buttons) {
      const { element: panel, tools } = this.tabs[name];
      tab.ariaSelected = String(name === wanted);
      for (const part of [panel, tools]) part?.toggleAttribute("hidden", name !== wanted);
    }
  }

  offer(name: Name, isOffered: boolean): void {
    this.buttons.get(name)?.toggleAttribute("hidden", !isOffered);
    if (!isOffered && this.shown === name) this.show([...this.buttons.keys()][0]);
  }

  takeKeyboard(): void {
    this.tabs[this.shown].takeKeyboard();
  }
}
