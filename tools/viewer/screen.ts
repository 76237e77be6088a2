// An xterm.js terminal that fills its element, in the page's colours.
import { FitAddon } from "@xterm/addon-fit";
import { type ITerminalOptions, type ITheme, Terminal } from "@xterm/xterm";
import "@xterm/xterm/css/xterm.css";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { LIGHT, type Palette } from "../view/palette.ts";
import { element, magnification } from "./elements.ts";
import { theme } from "./theme.ts";

const MONOSPACE = 'ui-monospace, Menlo, "Cascadia Mono", Consolas, "DejaVu Sans Mono", monospace';
const SMALLEST_FONT = 8;
const LINK_SEQUENCE = 8;
/** The sequences that repeat something, which xterm.js would do two thousand million times if asked. */
const REPEATING_SEQUENCES = "bILMSTZ";
const MOST_REPEATS = 1000;

function coloursOf(palette: Palette): ITheme {
  const [blue, teal, , green] = palette.threads;
  const { danger: red, ready: yellow, raised: magenta } = palette;
  return {
    background: palette.paper,
    foreground: palette.ink,
    cursor: palette.accent,
    cursorAccent: palette.paper,
    selectionBackground: `${blue}50`,
    ...{ red, green, yellow, blue, magenta, cyan: teal },
    ...{ brightRed: red, brightGreen: green, brightYellow: yellow, brightBlue: blue },
    ...{ brightMagenta: magenta, brightCyan: teal, brightWhite: LIGHT.paper },
  };
}

/** Ctrl-V, Ctrl-Shift-C and the function keys are the browser's and the page's. */
function isForTerminal({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
  return !/^F\d+$/.test(key) && !(ctrlKey && (key.toLowerCase() === "v" || (shiftKey && key === "C")));
}

export class Screen {
  readonly element = element("div", { class: "screen" });
  readonly terminal: Terminal;
  private readonly fitter = new FitAddon();

  /** The font shrinks until there are at least `columns`. */
  constructor(
    options: ITerminalOptions,
    private readonly columns = USUAL_WIDTH,
  ) {
    const terminal = new Terminal({ ...options, fontFamily: MONOSPACE, minimumContrastRatio: 4.5 });
    this.terminal = terminal;
    terminal.loadAddon(this.fitter);
    terminal.attachCustomKeyEventHandler(isForTerminal);
    // Output stays text: it can neither make a link nor hang the page.
    terminal.parser.registerOscHandler(LINK_SEQUENCE, () => true);
    for (const final of REPEATING_SEQUENCES)
      terminal.parser.registerCsiHandler({ final }, ([count]) => Number(count) > MOST_REPEATS);
    const recolour = (): void => {
      terminal.options.theme = coloursOf(theme.palette);
    };
    theme.listeners.add(recolour);
    recolour();
  }

  /** The element must be in the page by now. */
  open(): void {
    this.terminal.open(this.element);
    this.fit();
    new ResizeObserver(() => this.fit()).observe(this.element);
  }

  private fit(): void {
    for (let size = Math.round(13.5 * magnification()); size >= SMALLEST_FONT; size -= 0.5) {
      this.terminal.options.fontSize = size;
      if ((this.fitter.proposeDimensions()?.cols ?? 0) >= this.columns) break;
    }
    this.fitter.fit();
  }
}
