// Modal dialogs. Escape closes one.
import { button, element } from "../viewer/elements.ts";

export function openDialog(title: string, ...contents: (Node | string)[]): HTMLDialogElement {
  const close = button("×", "Close", () => dialog.close());
  const dialog = element(
    "dialog",
    { "aria-label": title },
    element("header", {}, element("h2", {}, title), close),
    element("div", {}, ...contents),
  );
  dialog.addEventListener("close", () => dialog.remove());
  // The dialog's own box is covered by its contents, so this is a press on the backdrop.
  dialog.onpointerdown = ({ target }): void => {
    if (target === dialog) dialog.close();
  };
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A row of a dialog's list. */
export function choice(name: string, about: string, ...actions: HTMLElement[]): HTMLElement {
  return element(
    "li",
    { "aria-label": name },
    element("b", {}, name),
    element("span", {}, about),
    ...actions,
  );
}

/** Resolves to undefined if the user gives up. `objectionTo` says why an answer will not do. */
export function askForName(
  title: string,
  suggestion: string,
  objectionTo: (name: string) => string | undefined,
): Promise<string | undefined> {
  const input = element("input", {
    value: suggestion,
    "aria-label": "Name",
    spellcheck: "false",
    autofocus: "",
  });
  const objection = element("p", { role: "alert" });
  const form = element("form", {}, input, element("button", { class: "primary" }, "OK"));
  const dialog = openDialog(title, form, objection);
  input.setSelectionRange(suggestion.lastIndexOf("/") + 1, suggestion.replace(/\.\w+$/, "").length);
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(undefined));
    form.onsubmit = (event): void => {
      event.preventDefault();
      const name = input.value.trim();
      const words = objectionTo(name);
      objection.textContent = words === undefined ? "" : `That will not do: ${words}.`;
      if (words !== undefined) return;
      resolve(name);
      dialog.close();
    };
  });
}

export function askToDelete(what: string, consequence: string): Promise<boolean> {
  return new Promise((resolve) => {
    const confirm = button("Delete", `Delete ${what}`, () => {
      resolve(true);
      dialog.close();
    });
    const dialog = openDialog(`Delete ${what}?`, element("p", {}, consequence), confirm);
    dialog.addEventListener("close", () => resolve(false));
  });
}
