// Makes elements. Strings become text nodes, and no page ever parses one as markup.
import type { Attributes, Shape } from "../view/shape.ts";

type Child = Node | string;

/** In characters. A program chooses its own messages, and laying out millions would hold the page up. */
const LONGEST_TEXT = 50_000;

export function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function fill<Target extends Element>(
  target: Target,
  attributes: Attributes,
  children: readonly Child[],
): Target {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
  target.append(...children.map((child) => (typeof child === "string" ? clipped(child) : child)));
  return target;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function graphic({ tag, attributes, children }: Shape): SVGElement {
  const nodes = children.map((child) => (typeof child === "string" ? child : graphic(child)));
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, nodes);
}

export function button(text: string, title: string, act: () => void): HTMLButtonElement {
  const made = element("button", { type: "button", title }, text);
  // A symbol means nothing to a screen reader.
  if (text.length === 1) made.ariaLabel = title;
  made.onclick = act;
  return made;
}

/** A panel with a heading. `tools` stand beside that. */
export function card(id: string, heading: string, tools: Child[], ...contents: Child[]): HTMLElement {
  const top = element("header", {}, element("h2", {}, heading), ...tools);
  return element("section", { id, class: "card", "aria-label": heading }, top, ...contents);
}

/** Everything grows with the root's font, which grows with the window. On a laptop this is about 1. */
export function magnification(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 13;
}
