// Light or dark, and the size of text. The first is the system's choice, until the user makes another.
import { DARK, LIGHT, type Palette } from "../view/palette.ts";
import { FONT } from "../view/shape.ts";
import { recall, remember } from "./preferences.ts";

const system = matchMedia("(prefers-color-scheme: dark)");
/** In pixels, before the user's choice. */
const LEAST_USUAL_SIZE = 14;
const SIZE_STEP = 1.12;
const [SMALLEST, LARGEST] = [-3, 8];

/** Text grows with the window, but more slowly. The outer width is used since a browser's zoom does not change it. */
function usualSize(): number {
  return window === top ? Math.max(LEAST_USUAL_SIZE, 6 + outerWidth / 160) : LEAST_USUAL_SIZE;
}

class Theme {
  palette: Palette = LIGHT;
  readonly listeners = new Set<() => void>();
  private isDark = recall("dark", "look");
  private steps = Math.min(Math.max(Number(recall("size", "look")) || 0, SMALLEST), LARGEST);

  constructor() {
    this.apply();
    system.onchange = (): void => this.apply();
    addEventListener("resize", () => this.apply());
  }

  toggle(): void {
    this.isDark = this.palette === LIGHT;
    remember("dark", "look", this.isDark);
    this.apply();
  }

  resize(steps: number): void {
    this.steps = Math.min(Math.max(this.steps + steps, SMALLEST), LARGEST);
    remember("size", "look", this.steps);
    this.apply();
  }

  /** The style sheets get each colour as a variable, and every size follows the root's font. */
  private apply(): void {
    const isDark = this.isDark ?? system.matches;
    this.palette = isDark ? DARK : LIGHT;
    const { style } = document.documentElement;
    style.colorScheme = isDark ? "dark" : "light";
    style.fontFamily = FONT;
    style.fontSize = `${Math.round(usualSize() * SIZE_STEP ** this.steps)}px`;
    const { threads, ...colours } = this.palette;
    for (const [name, colour] of Object.entries(colours)) style.setProperty(`--${name}`, colour);
    for (const [index, colour] of threads.entries()) style.setProperty(`--thread${index}`, colour);
    for (const listener of this.listeners) listener();
  }
}

export const theme = new Theme();
