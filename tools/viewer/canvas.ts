// The chart in a page: it draws a view, and turns what the pointer does into times.
import { drawLegend, drawPatterns } from "../view/chart/bars.ts";
import { Chart } from "../view/chart/chart.ts";
import { AXIS_HEIGHT, GUTTER, Plot } from "../view/chart/plot.ts";
import type { View } from "../view/focus.ts";
import type { Run } from "../view/run.ts";
import { FONT_SIZE, type Shape, shape } from "../view/shape.ts";
import { describeCore, describeThread } from "../view/words.ts";
import { element, graphic, magnification } from "./elements.ts";
import { theme } from "./theme.ts";

/** In pixels. A press that moves less than this is a click, and a mark this near is under the pointer. */
const SLOP = 5;

/** How far the chart shrinks or grows, so that its rows fill the room that it has. */
const [LEAST_STRETCH, MOST_STRETCH] = [0.8, 1.3];
/** It does not grow so far that it has less width than this, in its own pixels. */
const LEAST_WIDTH = 620;

export interface Gestures {
  pan(by: number): void;
  zoom(factor: number, around: number): void;
  point(time: number): void;
}

export class Canvas {
  private readonly axis = element("div", { id: "axis" });
  private readonly rows = element("div", { id: "rows" });
  private readonly tip = element("div", { id: "tip", role: "tooltip" });
  readonly legend = element("div", { id: "legend", "aria-hidden": "true" });
  readonly element = element(
    "div",
    {
      id: "chart",
      tabindex: 0,
      role: "application",
      "aria-label": "Timeline. The arrow keys move from event to event.",
    },
    this.axis,
    this.rows,
    this.tip,
  );
  private drawn: { run: Run; chart: Chart } | undefined;
  private stretch = 1;
  private press: { x: number; scrubs: boolean; hasMoved: boolean } | undefined;

  constructor(private readonly gestures: Gestures) {
    const target = this.element;
    target.onpointerdown = (event): void => {
      const x = this.xOf(event);
      if (event.button !== 0 || x < GUTTER || x > (this.drawn?.chart.plot.right ?? 0)) return;
      target.setPointerCapture(event.pointerId);
      this.press = { x, scrubs: this.axis.contains(event.target as Node), hasMoved: false };
    };
    target.onpointermove = (event): void => this.move(event);
    target.onpointerup = target.onpointercancel = (event): void => {
      if (this.press?.hasMoved === false && this.drawn)
        gestures.point(this.drawn.chart.plot.timeAt(this.xOf(event)));
      this.press = undefined;
    };
    target.onpointerleave = (): void => this.tip.replaceChildren();
    target.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
  }

  /** Returns what there was no room for. The axis reads 0 at `origin`. Without `refits`, enlarged rows may shrink back, and no more. */
  draw(run: Run, { window, cursor }: View, origin: number, refits: boolean): string[] {
    const { palette } = theme;
    const chartNow = (): Chart =>
      new Chart(run, new Plot(window, this.rows.clientWidth / this.zoom, palette, origin));
    let chart = chartNow();
    const { clientHeight, clientWidth } = this.rows;
    const fitting = Math.min((clientHeight - 2) / chart.height, clientWidth / LEAST_WIDTH) / magnification();
    const [least, most] = refits ? [LEAST_STRETCH, MOST_STRETCH] : [Math.min(this.stretch, 1), this.stretch];
    const stretch = Math.min(Math.max(fitting, least), most);
    if (stretch !== this.stretch) {
      this.stretch = stretch;
      chart = chartNow();
    }
    const { plot } = chart;
    this.drawn = { run, chart };
    const picture = (height: number, shapes: Shape[], zoom = this.zoom): SVGElement => {
      const width = this.rows.clientWidth / zoom;
      const size = { width: width * zoom, height: height * zoom, viewBox: `0 0 ${width} ${height}` };
      return graphic(shape("svg", { ...size, "font-size": FONT_SIZE }, ...shapes));
    };

    const time = cursor?.time ?? run.to;
    const x = plot.xOf(time);
    const isVisible = time >= plot.window.from && time <= plot.window.to;
    const knob = shape("path", { d: `M${x - 6} ${AXIS_HEIGHT - 7}h12l-6 7z`, fill: palette.ink });
    const line = shape("path", {
      class: "cursor",
      d: `M${x} 0v${chart.height}`,
      stroke: palette.ink,
      "stroke-opacity": 0.6,
      "stroke-width": 1.5,
    });
    const legend = drawLegend(chart.used, this.rows.clientWidth / magnification(), palette);
    this.axis.replaceChildren(
      picture(AXIS_HEIGHT, [drawPatterns(palette), ...chart.axis, ...(isVisible ? [knob] : [])]),
    );
    this.rows.replaceChildren(
      picture(chart.height, [chart.grid, ...(isVisible ? [line] : []), ...chart.body]),
    );
    this.legend.replaceChildren(picture(legend.height, legend.shapes, magnification()));
    return chart.omissions;
  }

  scroll(direction: number): void {
    this.rows.scrollBy(0, (direction * this.rows.clientHeight) / 4);
  }

  private get zoom(): number {
    return magnification() * this.stretch;
  }

  private xOf({ clientX }: MouseEvent): number {
    return (clientX - this.rows.getBoundingClientRect().left) / this.zoom;
  }

  private move(event: PointerEvent): void {
    const { press, drawn } = this;
    if (drawn === undefined) return;
    const { plot } = drawn.chart;
    const x = this.xOf(event);
    this.tip.replaceChildren();
    if (press === undefined) this.explain(event, drawn.run, drawn.chart);
    else if (press.scrubs) this.gestures.point(plot.timeAt(x));
    else if (press.hasMoved || Math.abs(x - press.x) > SLOP) {
      this.gestures.pan((press.x - x) * plot.scale.msPerColumn);
      this.press = { ...press, x, hasMoved: true };
    }
  }

  /** Over the labels, the wheel scrolls the rows as usual. */
  private turnWheel(event: WheelEvent): void {
    const plot = this.drawn?.chart.plot;
    if (plot === undefined || this.xOf(event) < GUTTER) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [across, down] = event.shiftKey ? [event.deltaX + event.deltaY, 0] : [event.deltaX, event.deltaY];
    if (Math.abs(across) > Math.abs(down)) this.gestures.pan(across * pixels * plot.scale.msPerColumn);
    else this.gestures.zoom(Math.exp(down * pixels * 0.003), plot.timeAt(this.xOf(event)));
  }

  private explain(event: PointerEvent, run: Run, { plot, places }: Chart): void {
    const { rows, tip } = this;
    const y = (event.clientY - rows.getBoundingClientRect().top + rows.scrollTop) / this.zoom;
    const { thread, core } = places.find(({ top, bottom }) => y >= top && y < bottom) ?? {};
    const time = plot.timeAt(this.xOf(event));
    if (time < plot.window.from || time > run.to) return;
    const reach = SLOP * plot.scale.msPerColumn;
    const lines = thread
      ? describeThread(run, thread, time, reach, plot.origin)
      : core === undefined
        ? []
        : describeCore(run, core, time, plot.origin);
    tip.replaceChildren(...lines.map((line) => element("div", {}, line)));
    tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
    tip.style.top = `${Math.min(event.clientY + 18, innerHeight - tip.offsetHeight - 8)}px`;
  }
}
