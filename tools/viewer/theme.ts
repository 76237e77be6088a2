// Light or dark: the system's choice, until the user makes another.
import { DARK, LIGHT, type Palette } from "../view/palette.ts";
import { FONT } from "../view/shape.ts";

const system = matchMedia("(prefers-color-scheme: dark)");

class Theme {
  palette: Palette = LIGHT;
  readonly listeners = new Set<() => void>();

  constructor() {
    this.use(system.matches);
    system.onchange = (): void => this.use(system.matches);
  }

  toggle(): void {
    this.use(this.palette === LIGHT);
  }

  /** The style sheets get each colour as a variable. */
  private use(isDark: boolean): void {
    this.palette = isDark ? DARK : LIGHT;
    const { style } = document.documentElement;
    style.colorScheme = isDark ? "dark" : "light";
    style.fontFamily = FONT;
    for (const [name, colour] of Object.entries(this.palette)) style.setProperty(`--${name}`, String(colour));
    for (const listener of this.listeners) listener();
  }
}

export const theme = new Theme();
