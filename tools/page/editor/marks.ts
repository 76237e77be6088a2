// What is marked in a file's text: breakpoints in the margin, and the line at which a run stands.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  type BlockInfo,
  Decoration,
  EditorView,
  GutterMarker,
  gutter,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { element } from "../../viewer/elements.ts";

class Dot extends GutterMarker {
  override toDOM(): Node {
    return element("span", { class: "breakpoint" }, "●");
  }
}

const DOT = new Dot();
const toggle = StateEffect.define<number>();

/** They move with their lines as the text is edited. */
const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(before, { changes, effects, newDoc }): RangeSet<GutterMarker> {
    if (changes.empty && !effects.some((effect) => effect.is(toggle))) return before;
    const starts = new Set<number>();
    for (const marks = before.iter(); marks.value; marks.next())
      starts.add(newDoc.lineAt(changes.mapPos(marks.from, 1)).from);
    for (const effect of effects)
      if (effect.is(toggle) && !starts.delete(effect.value)) starts.add(effect.value);
    return RangeSet.of(
      [...starts].map((start) => DOT.range(start)),
      true,
    );
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  for (const marks = state.field(breakpoints).iter(); marks.value; marks.next())
    lines.push(state.doc.lineAt(marks.from).number);
  return lines;
}

function toggleAt(view: EditorView, { from }: Pick<BlockInfo, "from">): boolean {
  view.dispatch({ effects: toggle.of(from) });
  return true;
}

/** Its value is a position, or null for none. */
export const standAt = StateEffect.define<number | null>();

/** After an edit the run is no longer that of this text, so the mark goes. */
const currentLine = StateField.define({
  create: () => Decoration.none,
  update(before, { docChanged, effects }) {
    const position = effects.findLast((effect) => effect.is(standAt))?.value;
    if (position === undefined && !docChanged) return before;
    return typeof position === "number"
      ? Decoration.set(Decoration.line({ class: "current-line" }).range(position))
      : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

const onMargin = { domEventHandlers: { mousedown: toggleAt } };

export const MARKS: Extension = [
  breakpoints,
  currentLine,
  gutter({
    class: "breakpoints",
    markers: ({ state }) => state.field(breakpoints),
    renderEmptyElements: true,
    ...onMargin,
  }),
  lineNumbers(onMargin),
  keymap.of([
    { key: "Mod-b", run: (view) => toggleAt(view, view.state.doc.lineAt(view.state.selection.main.head)) },
  ]),
];
