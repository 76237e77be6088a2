// A picture as plain data. It becomes a file's markup or a page's elements, and a string in it is only ever text.

import { type Shortener, shortenerFor } from "../../base/text/names.ts";
import { widthOf } from "../../base/text/width.ts";

export type Attributes = Readonly<Record<string, string | number>>;

export interface Shape {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly children: readonly (Shape | string)[];
}

export const FONT = '-apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif';
export const FONT_SIZE = 13;
/** A mean. Widths are estimates, since a file cannot measure the font that it will be shown in. */
const LETTER_WIDTH = 6.9;
const FEWEST_LETTERS = 6;

export function shape(tag: string, attributes: Attributes = {}, ...children: (Shape | string)[]): Shape {
  return { tag, attributes, children };
}

/** `y` is the middle of the line. */
export function label(x: number, y: number, text: string, attributes: Attributes): Shape {
  return shape("text", { x, y: y + FONT_SIZE * 0.34, ...attributes }, text);
}

export function textWidth(text: string): number {
  const count = (letters: RegExp): number => text.match(letters)?.length ?? 0;
  const wider = 0.15 * count(/[a-zA-Z]/g) + 0.5 * count(/[mwMW]/g) + count(/…/g);
  return (widthOf(text) + wider - 0.5 * count(/[fijlrt ,.:]/g)) * LETTER_WIDTH;
}

export function lettersIn(width: number): number {
  return Math.floor(width / LETTER_WIDTH + 0.001);
}

/** Cuts any of `names` down to `width` pixels, so that they still differ. */
export function shortenerWithin(names: readonly string[], width: number): Shortener {
  const distinct = [...new Set(names)];
  for (let letters = Math.max(lettersIn(width), FEWEST_LETTERS); ; letters--) {
    const shorten = shortenerFor(distinct, letters);
    const fits = (name: string): boolean => shorten(name) === name || textWidth(shorten(name)) <= width;
    if (letters === FEWEST_LETTERS || distinct.every(fits)) return shorten;
  }
}

export function shorten(text: string, width: number): string {
  return shortenerWithin([], width)(text);
}

export function escaped(text: string): string {
  return text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markupOf(node: Shape | string): string {
  if (typeof node === "string") return escaped(node);
  const attributes = Object.entries(node.attributes).map(
    ([name, value]) => ` ${name}="${typeof value === "number" ? Number(value.toFixed(2)) : escaped(value)}"`,
  );
  return `<${node.tag}${attributes.join("")}>${node.children.map(markupOf).join("")}</${node.tag}>`;
}
