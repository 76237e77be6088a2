// The controls for a project's flags.
import * as v from "valibot";
import { FLAGS, type Flags } from "../../project/flags.ts";
import { KERNEL_MAIN } from "../../project/paths.ts";
import { isNumericOption, unmetRange } from "../../system/ranges.ts";
import { element } from "../../viewer/elements.ts";
import { tell } from "../messages.ts";
import type { Workspace } from "../work/workspace.ts";

const POLICIES = "kernel/sched/policies.ts";
type Switch = { [Name in keyof Flags]: Flags[Name] extends boolean ? Name : never }[keyof Flags];

function labelled(text: string, title: string, control: HTMLElement): HTMLElement {
  return element("label", { title }, text, control);
}

/** A field for text or a number. `commit` is called when the user has finished with a value that will do. */
export function field(
  workspace: Workspace,
  name: "cores" | "seed" | "args",
  commit?: () => void,
): HTMLInputElement {
  const isNumber = isNumericOption(name);
  const input = element("input", {
    name,
    spellcheck: "false",
    ...(isNumber && { type: "number", min: Number(name === "cores") }),
  });
  let shown: unknown;
  const show = (): void => {
    shown = workspace.view.flags[name];
    input.value = String(shown);
  };
  workspace.listeners.add(() => shown === workspace.view.flags[name] || show());
  input.onchange = (): void => {
    const value = isNumber ? input.valueAsNumber : input.value.replace(/\p{Cc}/gu, " ");
    if (v.is(FLAGS, { [name]: value })) {
      workspace.setFlags({ [name]: value });
      commit?.();
    } else {
      tell(
        isNumericOption(name)
          ? `The ${name} must be ${unmetRange(name, value)}.`
          : "The arguments are too long.",
      );
      show();
    }
  };
  return input;
}

export function checkbox(workspace: Workspace, name: Switch, text: string, title: string): HTMLElement {
  const input = element("input", { type: "checkbox" });
  const isInverted = text.startsWith("--no-");
  input.onchange = (): void => workspace.setFlags({ [name]: input.checked !== isInverted });
  workspace.listeners.add(() => {
    input.checked = workspace.view.flags[name] !== isInverted;
  });
  return element("label", { title }, input, text);
}

/** `commit` is called after each change. */
export function machineSettings(workspace: Workspace, commit: () => void): HTMLElement {
  const menu = (
    name: string,
    options: () => readonly string[],
    value: () => string,
    change: (value: string) => Partial<Flags>,
  ): HTMLElement => {
    const select = element("select", { name });
    select.onchange = (): void => {
      workspace.setFlags(change(select.value));
      commit();
    };
    workspace.listeners.add(() => {
      const wanted = [...new Set([...options(), value()])];
      if (wanted.join() !== [...select.options].map(({ text }) => text).join())
        select.replaceChildren(...wanted.map((text) => new Option(text)));
      select.value = value();
    });
    return select;
  };
  const flags = (): Flags => workspace.view.flags;
  // A policy is a line in this file, so one that a student adds is offered too.
  const policies = (): string[] => {
    const files = flags().ownKernel ? workspace.files : workspace.shipped.texts;
    return [...(files.get(POLICIES) ?? "").matchAll(/^\s+["']?([\w-]{1,40})["']?\s*[:(]/gm)].map(
      ([, name]) => name,
    );
  };
  const kernel = labelled(
    "Kernel",
    "Boot this project's kernel, or the one that Sojourn ships",
    menu(
      "kernel",
      () => ["yours", "shipped"],
      () => (flags().ownKernel ? "yours" : "shipped"),
      (value) => ({ ownKernel: value === "yours", ownOverlay: value === "yours" }),
    ),
  );
  workspace.listeners.add(() => kernel.toggleAttribute("hidden", !workspace.project.files.has(KERNEL_MAIN)));
  return element(
    "fieldset",
    { id: "settings", "aria-label": "The machine" },
    labelled("Cores", "From 1 to 64", field(workspace, "cores", commit)),
    labelled(
      "Policy",
      "The scheduling policy",
      menu(
        "sched",
        policies,
        () => flags().sched,
        (sched) => ({ sched }),
      ),
    ),
    labelled("Seed", "Fixes the interleaving", field(workspace, "seed", commit)),
    labelled(
      "Clock",
      "Under ideal, only work() and waiting take time",
      menu(
        "clock",
        () => ["real", "ideal"],
        () => flags().clock,
        (clock) => ({ clock: clock as Flags["clock"] }),
      ),
    ),
    kernel,
  );
}
