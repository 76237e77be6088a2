// An xterm.js terminal that fills its element, in the page's colours.
import { FitAddon } from "@xterm/addon-fit";
import { type ITerminalOptions, type ITheme, Terminal } from "@xterm/xterm";
import "@xterm/xterm/css/xterm.css";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { LIGHT, type Palette } from "../view/palette.ts";
import { columnsToKeep, resize, useGraphemes } from "./cells.ts";
import { element } from "./elements.ts";
import { theme } from "./theme.ts";

const MONOSPACE = 'ui-monospace, Menlo, "Cascadia Mono", Consolas, "DejaVu Sans Mono", monospace';
/** With less, some fonts lose their underscores. */
const LINE_HEIGHT = 1.15;
/** Of xterm.js's own, for scrolling up and down. */
const SCROLL_BAR_WIDTH = 14;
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

/** The page keeps Ctrl-V, Ctrl-Shift-C, the function keys and Shift-Tab, and Tab too if nothing reads it. */
function isForTerminal(
  { key, ctrlKey, shiftKey }: KeyboardEvent,
  { disableStdin }: ITerminalOptions,
): boolean {
  if (key === "Tab") return !shiftKey && !disableStdin;
  return !/^F\d+$/.test(key) && !(ctrlKey && (key.toLowerCase() === "v" || (shiftKey && key === "C")));
}

function fontSize(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** The sum of some of an element's lengths, in pixels. */
function lengthOf(target: Element, ...properties: string[]): number {
  const style = getComputedStyle(target);
  return properties.reduce((sum, name) => sum + (Number.parseFloat(style.getPropertyValue(name)) || 0), 0);
}

export class Screen {
  /** As wide as the terminal's columns, which may be wider than the element. */
  private readonly sheet = element("div");
  readonly element = element("div", { class: "screen" }, this.sheet);
  readonly terminal: Terminal;
  private readonly fitter = new FitAddon();
  private readonly ruler = element("canvas").getContext("2d") as CanvasRenderingContext2D;

  /** The font is the size of the root element's. If `columns` do not fit, the element scrolls sideways. */
  constructor(
    options: ITerminalOptions,
    private readonly columns = USUAL_WIDTH,
  ) {
    const terminal = new Terminal({
      ...options,
      cols: columns,
      fontFamily: MONOSPACE,
      lineHeight: LINE_HEIGHT,
      minimumContrastRatio: 4.5,
      allowProposedApi: true,
    });
    this.terminal = terminal;
    terminal.loadAddon(this.fitter);
    useGraphemes(terminal);
    terminal.attachCustomKeyEventHandler((event) => isForTerminal(event, terminal.options));
    // Output stays text: it can neither make a link nor hang the page.
    terminal.parser.registerOscHandler(LINK_SEQUENCE, () => true);
    for (const final of REPEATING_SEQUENCES)
      terminal.parser.registerCsiHandler({ final }, ([count]) => Number(count) > MOST_REPEATS);
    // The page decides the element's size, and the terminal follows.
    Object.assign(this.element.style, { overflow: "auto hidden", contain: "size" });
    const recolour = (): void => {
      terminal.options.theme = coloursOf(theme.palette);
    };
    theme.listeners.add(recolour);
    recolour();
  }

  /** The element must be in the page by now, but may be hidden. */
  open(): void {
    const fit = (): void => this.fit();
    this.terminal.options.fontSize = fontSize();
    this.terminal.open(this.sheet);
    this.terminal.onCursorMove(() => this.revealCursor());
    fit();
    new ResizeObserver(fit).observe(this.element);
    theme.listeners.add(fit);
    addEventListener("resize", fit);
  }

  /** The CSS pixels that the element needs for so many columns, with its padding and border. */
  widthFor(columns: number): number {
    const frame = lengthOf(
      this.element,
      "padding-left",
      "padding-right",
      "border-left-width",
      "border-right-width",
    );
    return Math.ceil(this.sheetWidthFor(columns) + frame);
  }

  private get cellWidth(): number {
    this.ruler.font = `${fontSize()}px ${MONOSPACE}`;
    return this.ruler.measureText("W").width;
  }

  private sheetWidthFor(columns: number): number {
    return columns * this.cellWidth + SCROLL_BAR_WIDTH;
  }

  private get room(): number {
    return this.element.clientWidth - lengthOf(this.element, "padding-left", "padding-right");
  }

  private fit(): void {
    const { element, sheet, terminal } = this;
    if (element.clientWidth === 0 || element.clientHeight === 0) return;
    terminal.options.fontSize = fontSize();
    const fitting = Math.floor((this.room - SCROLL_BAR_WIDTH) / this.cellWidth);
    const columns = columnsToKeep(terminal, Math.max(this.columns, fitting));
    // The width comes first, since a scroll bar takes some of the height.
    sheet.style.width = `${Math.max(this.room, this.sheetWidthFor(columns))}px`;
    sheet.style.height = `${element.clientHeight - lengthOf(element, "padding-top", "padding-bottom")}px`;
    resize(terminal, columns, this.fitter.proposeDimensions()?.rows || terminal.rows);
    this.revealCursor();
  }

  /** Scrolls to the cursor if it is out of view, with as much as fits of what is to its left. */
  private revealCursor(): void {
    const { element, terminal } = this;
    if (terminal.options.disableStdin || element.scrollWidth <= element.clientWidth) return;
    const { cellWidth, room } = this;
    const left = terminal.buffer.active.cursorX * cellWidth;
    const least = left + 2 * cellWidth - room;
    if (left < element.scrollLeft || element.scrollLeft < least) element.scrollLeft = least;
  }
}
