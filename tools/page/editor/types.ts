// Type errors, completion and tips, from TypeScript in a worker. That is large, so it is loaded only once someone edits.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { INTERFACE, supportOf, tsconfigOf } from "../../grade/editor.ts";
import type { Lab } from "../../grade/lab.ts";
import { SUPPORT } from "../../grade/record.ts";
import { isSource, type Tree } from "../../grade/tree.ts";
import { element } from "../../viewer/elements.ts";
import type { Description, Types } from "../../workers/types.ts";
import { warn } from "../messages.ts";
import { Remote } from "../remote.ts";
import type { Workspace } from "../work/workspace.ts";

const LINT_DELAY_MS = 400;
/** A type can take for ever to work out. The worker is then ended, and the next edit starts another. */
const PATIENCE_MS = 60_000;
const ICONS: Readonly<Record<string, string>> = {
  const: "constant",
  let: "variable",
  alias: "variable",
  getter: "property",
};

/** Makes the editor ask for type errors again. */
export const recheck = StateEffect.define<null>();

function tipFor({ signature, documentation }: Description): HTMLElement {
  return element(
    "div",
    { class: "type-tip" },
    element("code", {}, signature),
    element("p", {}, documentation),
  );
}

export class TypeService {
  isWanted = false;
  private worker: Remote<Types> | undefined;
  private sent: Tree = new Map();
  private support: { lab: Lab | undefined; files: Tree } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly labOfProject: () => Lab | undefined,
  ) {}

  extensionFor(path: string): Extension {
    const needsRefresh = ({
      transactions,
    }: {
      transactions: readonly { effects: readonly StateEffect<unknown>[] }[];
    }): boolean => transactions.some(({ effects }) => effects.some((effect) => effect.is(recheck)));
    return [
      linter((view) => this.problems(path, view.state), { delay: LINT_DELAY_MS, needsRefresh }),
      autocompletion({ override: [(context) => this.complete(path, context)] }),
      hoverTooltip((view, position) => this.hover(path, view.state, position)),
      keymap.of(lintKeymap.filter(({ key }) => key !== "F8")),
    ];
  }

  /** The worker sees the project as `lab start` lays one out, with the same settings. */
  private connect(path: string): Remote<Types> {
    const [lab, { files, shipped }] = [this.labOfProject(), this.workspace];
    const isNew = !this.worker?.isAlive || this.support === undefined || this.support.lab !== lab;
    const worker = this.worker?.isAlive ? this.worker : new Remote<Types>("types");
    const layout = lab ?? { kernel: "shipped" as const, folder: shipped.folder, submission: undefined };
    if (isNew) this.support = { lab, files: supportOf(shipped.folder, layout) };
    const isSame =
      files.size === this.sent.size &&
      [...files].every(([other, text]) => other === path || this.sent.get(other) === text);
    if (isNew || !isSame) {
      const all = new Map([
        ...(this.support?.files ?? []),
        ...[...files].filter(([other]) => isSource(other)),
      ]);
      worker.send("setProject", all, tsconfigOf(layout).compilerOptions, [
        `${SUPPORT}/${INTERFACE}/globals.d.ts`,
        `${SUPPORT}/sojourn.ts`,
      ]);
    }
    this.sent = new Map(files);
    this.worker = worker;
    return worker;
  }

  /** Undefined if there is no answer. Editing and running go on all the same. */
  private async ask<Answer>(
    path: string,
    question: (worker: Remote<Types>) => Promise<Answer>,
  ): Promise<Answer | undefined> {
    if (!this.isWanted) return undefined;
    const worker = this.connect(path);
    const timer = setTimeout(() => worker.close(new Error("TypeScript took too long")), PATIENCE_MS);
    try {
      const answer = await question(worker);
      warn("types", undefined);
      return answer;
    } catch (error) {
      warn("types", `There are no type errors or completions just now. ${(error as Error).message}.`);
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  private async problems(path: string, { doc }: EditorState): Promise<Diagnostic[]> {
    const problems = await this.ask(path, (worker) => worker.call("problems", path, doc.toString()));
    return (problems ?? []).map((problem) => ({
      ...problem,
      to: Math.min(problem.to, doc.length),
      severity: "error",
    }));
  }

  private async complete(path: string, context: CompletionContext): Promise<CompletionResult | null> {
    const word = context.matchBefore(/[\w$]+/);
    if (!word && !context.explicit && !context.matchBefore(/\./)) return null;
    const [text, position] = [context.state.doc.toString(), context.pos];
    const found = await this.ask(path, (worker) => worker.call("completions", path, text, position));
    const describe = (label: string): Promise<Description | undefined> =>
      this.ask(path, (worker) => worker.call("describe", path, text, position, label));
    const applyWithImport = async (
      view: EditorView,
      { label }: Completion,
      from: number,
      to: number,
    ): Promise<void> => {
      view.dispatch(insertCompletionText(view.state, label, from, to));
      // The edits are for the text as it was. They lie above the cursor, so they still fit if that part is the same.
      const edits = (await describe(label))?.edits ?? [];
      const end = Math.max(0, ...edits.map((edit) => edit.to));
      if (this.workspace.view.active === path && view.state.sliceDoc(0, end) === text.slice(0, end))
        view.dispatch({ changes: edits });
    };
    const options = (found ?? []).map(
      ({ label, kind, needsImport }): Completion => ({
        label,
        type: ICONS[kind] ?? kind,
        info: () => describe(label).then((description) => (description ? tipFor(description) : null)),
        ...(needsImport && { detail: "sojourn", apply: applyWithImport }),
      }),
    );
    return { from: word?.from ?? position, options, validFor: word ? /^[\w$]+$/ : /^[\w$]*$/ };
  }

  private async hover(path: string, { doc }: EditorState, position: number): Promise<Tooltip | null> {
    const found = await this.ask(path, (worker) => worker.call("hover", path, doc.toString(), position));
    return found
      ? { pos: found.from, end: found.to, above: true, create: () => ({ dom: tipFor(found) }) }
      : null;
  }
}
