// A bar between two parts of the page, which the pointer or the arrow keys move.
import { element } from "./elements.ts";
import { recall, remember } from "./preferences.ts";

const [LEAST_SHARE, MOST_SHARE] = [0.15, 0.85];
const KEY_STEP = 0.03;

/**
 * It sets the variable `--NAME` of `frame` to the share of the part before it. Until it is moved, and again after a
 * double click, the variable is unset and the style sheet decides.
 */
export function splitter(
  name: string,
  label: string,
  frame: HTMLElement,
  moves: "across" | "down",
): HTMLElement {
  const isAcross = moves === "across";
  const bar = element("div", {
    class: `splitter ${moves}`,
    role: "separator",
    tabindex: 0,
    "aria-label": label,
    "aria-orientation": isAcross ? "vertical" : "horizontal",
    title: "Drag to resize. A double click puts it back",
  });
  const show = (share: unknown): void => {
    const percent =
      typeof share === "number" ? 100 * Math.min(Math.max(share, LEAST_SHARE), MOST_SHARE) : undefined;
    frame.style.setProperty(`--${name}`, percent === undefined ? null : `${percent}%`);
    bar.ariaValueNow = percent?.toFixed() ?? "50";
  };
  const moveTo = (share: number | undefined): void => {
    show(share);
    remember(name, "look", share);
  };
  const shareAt = (x: number, y: number): number => {
    const { left, top, width, height } = frame.getBoundingClientRect();
    return isAcross ? (x - left) / width : (y - top) / height;
  };
  bar.onpointerdown = (event): void => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  };
  bar.onpointermove = ({ pointerId, clientX, clientY }): void => {
    if (bar.hasPointerCapture(pointerId)) moveTo(shareAt(clientX, clientY));
  };
  bar.ondblclick = (): void => moveTo(undefined);
  bar.onkeydown = (event): void => {
    const direction = (isAcross ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"]).indexOf(event.key);
    if (direction < 0) return;
    event.preventDefault();
    event.stopPropagation();
    const { left, top } = bar.getBoundingClientRect();
    moveTo(shareAt(left, top) + (direction === 0 ? -KEY_STEP : KEY_STEP));
  };
  show(recall(name, "look"));
  return bar;
}
