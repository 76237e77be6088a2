// Keeps names apart in elements that are too narrow for them, where the browser would only cut off their ends.
import { shortenerFor } from "../../base/text/names.ts";
import { truncate, widthOf } from "../../base/text/width.ts";

const FEWEST_LETTERS = 3;

/** Writes each of `names` in its label, which must be in the page. `all` are those that it must differ from. */
export function writeNames(
  labels: readonly Element[],
  names: readonly string[],
  all: readonly string[],
): void {
  labels.forEach((label, index) => {
    if (label.textContent !== names[index]) label.textContent = names[index];
  });
  const rooms = labels.map(({ clientWidth, scrollWidth }, index) =>
    // Letters differ in width and the label may have padding, so this leaves some to spare.
    scrollWidth > clientWidth
      ? Math.floor((0.9 * widthOf(names[index]) * clientWidth) / scrollWidth) - 1
      : Infinity,
  );
  const letters = Math.max(FEWEST_LETTERS, Math.min(...rooms));
  if (letters === Infinity) return;
  const shorten = shortenerFor(all, letters);
  labels.forEach((label, index) => {
    const name = names[index];
    if (rooms[index] === Infinity) return;
    const start = truncate(name, letters).slice(0, -1);
    if (all.some((other) => other !== name && other.startsWith(start))) label.textContent = shorten(name);
  });
}
