// The editor: a tab for each open file. Every key goes straight to the project, so there is nothing to save.
import { isolateHistory } from "@codemirror/commands";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { isSource } from "../../grade/tree.ts";
import { LARGEST_FILE } from "../../project/paths.ts";
import type { Project } from "../../project/project.ts";
import { button, element } from "../../viewer/elements.ts";
import type { Line } from "../../workers/debugging.ts";
import { tell } from "../messages.ts";
import type { Tab } from "../tabs.ts";
import type { Workspace } from "../work/workspace.ts";
import { BASICS, CODE } from "./basics.ts";
import { FileList } from "./files.ts";
import { breakpointLines, MARKS, standAt } from "./marks.ts";
import { recheck, type TypeService } from "./types.ts";

/** Marks a change that has come from the project, as from a second tab, and need not go back there. */
const fromProject = Annotation.define<true>();

/** The smallest change that turns one text into the other, so that the cursor and the breakpoints stay. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

/** A larger file could be neither run nor loaded again. */
const SIZE_LIMIT = EditorState.changeFilter.of(({ newDoc, startState }) => {
  if (newDoc.length <= Math.max(LARGEST_FILE, startState.doc.length)) return true;
  tell("That was not put in, as a file may hold at most 1 MiB.");
  return false;
});

export class Editor implements Tab {
  private readonly view = new EditorView();
  private readonly files: FileList;
  private readonly strip = element("div", { id: "open-files" });
  private readonly filesButton = button("Files", "Show or hide the project's files", () =>
    this.showFiles(this.files.element.hidden === true),
  );
  readonly tools = element("div", { class: "tools" }, this.filesButton);
  readonly element: HTMLElement;
  private project: Project | undefined;
  /** By path. Each has its own history and breakpoints, which outlast its tab. */
  private states = new Map<string, EditorState>();
  private readonly statesOf = new WeakMap<Project, Map<string, EditorState>>();
  /** Text that a run has used, but that the project does not have: of the library, or from before an edit. */
  private readOnly: { path: string; text: string; state: EditorState; isShown: boolean } | undefined;
  /** The path of the project's file that is in the view. */
  private shown: string | undefined;
  private stripShows = "";

  constructor(
    private readonly workspace: Workspace,
    private readonly types: TypeService,
  ) {
    this.files = new FileList(workspace, (path) => this.open(path));
    const text = element("div", { id: "text" }, this.strip, this.view.dom);
    this.element = element("div", { id: "editor" }, this.files.element, text);
    this.showFiles(innerWidth >= 1600);
    this.view.contentDOM.addEventListener("focus", () => this.wantTypes());
    workspace.listeners.add(() => this.update());
  }

  takeKeyboard(): void {
    this.view.focus();
  }

  showFiles(isShown: boolean): void {
    this.files.element.hidden = !isShown;
    this.filesButton.ariaPressed = String(isShown);
  }

  open(path: string): void {
    if (this.readOnly) this.readOnly.isShown = false;
    this.workspace.openFile(path);
    this.wantTypes();
  }

  /** Each with the text that its line is of. */
  breakpoints(): (Line & { text: string })[] {
    const all = [
      ...this.states,
      ...(this.readOnly ? [[this.readOnly.path, this.readOnly.state] as const] : []),
    ];
    return all.flatMap(([file, state]) =>
      breakpointLines(state).map((line) => ({ file, line, text: state.doc.toString() })),
    );
  }

  /** Marks the line at which a run stands. `text` is the file as the run has it. */
  reveal({ file, line }: Line, text: string): void {
    const { workspace, view } = this;
    this.unmark();
    if (workspace.files.get(file) === text) {
      this.readOnly = undefined;
      workspace.openFile(file, false);
    } else {
      const isKnown = this.readOnly?.path === file && this.readOnly.text === text;
      const state =
        (isKnown && this.readOnly?.state) || this.stateFor(file, text, EditorState.readOnly.of(true));
      this.readOnly = { path: file, text, state, isShown: true };
      this.update();
    }
    const { from } = view.state.doc.line(Math.min(Math.max(line, 1), view.state.doc.lines));
    view.dispatch({ effects: [standAt.of(from), EditorView.scrollIntoView(from, { yMargin: 80 })] });
  }

  unmark(): void {
    this.view.dispatch({ effects: standAt.of(null) });
    for (const [path, state] of this.states)
      if (path !== this.shown) this.states.set(path, state.update({ effects: standAt.of(null) }).state);
  }

  private wantTypes(): void {
    this.types.isWanted = true;
    // A focus event can come in the middle of the view's own update.
    queueMicrotask(() => this.view.dispatch({ effects: recheck.of(null) }));
  }

  private stateFor(path: string, doc: string, more: Extension): EditorState {
    const named = EditorView.contentAttributes.of({ "aria-label": `${path}. F2 leaves the editor` });
    const listener = EditorView.updateListener.of((update) => this.keep(update));
    return EditorState.create({
      doc,
      extensions: [more, MARKS, BASICS, isSource(path) ? CODE : [], named, listener],
    });
  }

  private keep({ state, docChanged, transactions }: ViewUpdate): void {
    const { shown, readOnly } = this;
    if (shown === undefined) {
      if (readOnly?.isShown) readOnly.state = state;
      return;
    }
    this.states.set(shown, state);
    if (docChanged && !transactions.some((one) => one.annotation(fromProject)))
      this.workspace.change([[shown, state.doc.toString()]]);
  }

  /** Makes the view agree with the workspace. */
  private update(): void {
    const { workspace, view } = this;
    const {
      project,
      files,
      view: { tabs, active },
    } = workspace;
    if (project !== this.project) {
      this.states = this.statesOf.get(project) ?? new Map();
      this.statesOf.set(project, this.states);
      [this.project, this.readOnly] = [project, undefined];
    }
    const gone = tabs.find((path) => !files.has(path));
    if (gone !== undefined) {
      this.states.delete(gone);
      workspace.closeFile(gone);
      return;
    }
    const text = this.readOnly?.isShown ? undefined : files.get(active);
    this.shown = text === undefined ? undefined : active;
    if (text !== undefined && !this.states.has(active))
      this.states.set(
        active,
        this.stateFor(active, text, [SIZE_LIMIT, isSource(active) ? this.types.extensionFor(active) : []]),
      );
    const state = this.readOnly?.isShown
      ? this.readOnly.state
      : text === undefined
        ? undefined
        : this.states.get(active);
    view.dom.hidden = state === undefined;
    if (state !== undefined && state !== view.state) {
      view.setState(state);
      // What it imports may have changed since it was last shown.
      view.dispatch({
        effects: [EditorView.scrollIntoView(state.selection.main.head, { y: "center" }), recheck.of(null)],
      });
    }
    const before = view.state.doc.toString();
    if (text !== undefined && text !== before)
      view.dispatch({
        changes: difference(before, text),
        filter: false,
        annotations: [fromProject.of(true), isolateHistory.of("full")],
      });
    this.drawStrip();
  }

  private drawStrip(): void {
    const { workspace, readOnly, shown } = this;
    const { tabs } = workspace.view;
    const shows = JSON.stringify([tabs, shown, readOnly?.path]);
    if (shows === this.stripShows) return;
    this.stripShows = shows;
    const tab = (
      path: string,
      note: string,
      isShown: boolean,
      choose: () => void,
      close: () => void,
    ): HTMLElement =>
      element(
        "span",
        isShown ? { "aria-current": "true" } : {},
        button(path.slice(path.lastIndexOf("/") + 1) + note, path, choose),
        button("×", `Close ${path}`, close),
      );
    const rows = tabs.map((path) =>
      tab(
        path,
        "",
        path === shown,
        () => this.open(path),
        () => workspace.closeFile(path),
      ),
    );
    if (readOnly !== undefined) {
      const note = workspace.files.has(readOnly.path) ? " (as it ran)" : " (read only)";
      const use = (next: Editor["readOnly"]) => (): void => {
        this.readOnly = next && { ...next, isShown: true };
        this.update();
      };
      rows.push(tab(readOnly.path, note, readOnly.isShown, use(readOnly), use(undefined)));
    }
    this.strip.replaceChildren(
      ...(rows.length > 0 ? rows : [element("p", { class: "remark" }, "No file is open. Files lists them.")]),
    );
    // `scrollIntoView` would also scroll a course page that embeds this one.
    const { strip } = this;
    const { left = 0, right = 0 } = strip.querySelector("[aria-current]")?.getBoundingClientRect() ?? {};
    const room = strip.getBoundingClientRect();
    strip.scrollLeft += Math.min(left - room.left, 0) || Math.max(right - room.right, 0);
  }
}
