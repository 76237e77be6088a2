// What the page has to tell the user, in a bar below its controls.
import { LoadError } from "../loader/errors.ts";
import { StoreError } from "../project/store.ts";
import { button, element } from "../viewer/elements.ts";
import { Cancelled, Crashed } from "./remote.ts";

export const messageBar = element("div", { id: "messages" });
const shown = new Map<string, { text: string; row: HTMLElement }>();

/** It takes the place of the last message on its `topic`, and with no text only removes that. */
function show(
  topic: string,
  text: string | undefined,
  kind: "status" | "alert",
  ...actions: HTMLElement[]
): void {
  if (shown.get(topic)?.text === text) return;
  shown.get(topic)?.row.remove();
  shown.delete(topic);
  if (text === undefined) return;
  const row = element("p", { role: kind }, element("span", {}, text), ...actions);
  shown.set(topic, { text, row });
  messageBar.append(row);
}

function dismissible(text: string | undefined, kind: "status" | "alert"): void {
  show(
    "latest",
    text,
    kind,
    button("×", "Dismiss", () => tell(undefined)),
  );
}

export function tell(text: string | undefined): void {
  dismissible(text, "status");
}

/** It stays until it is no longer true. */
export function warn(topic: string, text: string | undefined, ...actions: HTMLElement[]): void {
  show(topic, text, "alert", ...actions);
}

/** The sentence for a failure, or undefined if the user caused it with Stop. */
export function sentenceFor(error: unknown): string | undefined {
  if (error instanceof Cancelled) return undefined;
  if (error instanceof Crashed)
    return `Sojourn itself failed (${error.message}). Your files are not affected.`;
  if (!(error instanceof LoadError || error instanceof StoreError)) throw error;
  return /\n|[.?]$/.test(error.message) ? error.message : `${error.message}.`;
}

/** Makes `action` fit for a button: if it fails, the user is told why. */
export function reporting<Parameters extends unknown[]>(
  action: (...parameters: Parameters) => unknown,
): (...parameters: Parameters) => Promise<void> {
  return async (...parameters) => {
    try {
      await action(...parameters);
    } catch (error) {
      const sentence = sentenceFor(error);
      if (sentence !== undefined) dismissible(sentence, "alert");
    }
  };
}
