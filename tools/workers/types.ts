// The worker that gives the editor its type errors and completions. It runs TypeScript 6, as 7 cannot run in a browser.
import ts from "typescript-6";
import type { Tree } from "../grade/tree.ts";
import { serve } from "./calls.ts";

/** The build fills this in with the language's own declarations, by file name, in JSON. */
declare const TYPESCRIPT_LIBRARIES: string;

const MOST_PROBLEMS = 100;
const PREFERENCES: ts.UserPreferences = {
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  allowIncompleteCompletions: true,
  quotePreference: "double",
};

/** In characters from the start of a file. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Problem extends Span {
  readonly message: string;
}

export interface Completion {
  readonly label: string;
  readonly kind: string;
  /** It is one of the exports of "sojourn", and the file has yet to import it. */
  readonly needsImport: boolean;
}

export interface Description {
  readonly signature: string;
  readonly documentation: string;
  /** What would import it. */
  readonly edits: readonly (Span & { readonly insert: string })[];
}

const libraries = Object.entries<string>(JSON.parse(TYPESCRIPT_LIBRARIES)).map(
  ([name, text]) => [`/.typescript/${name}`, text] as const,
);
let texts = new Map<string, string>();
let options: ts.CompilerOptions = {};
let roots: string[] = [];
/** The file that was last asked about. Only it and what it imports are checked. */
let current = "";
let offered: readonly ts.CompletionEntry[] = [];
const versions = new Map<string, number>();

const service = ts.createLanguageService({
  getCompilationSettings: () => options,
  getScriptFileNames: () => [...roots, current],
  getScriptVersion: (path) => String(versions.get(path)),
  getScriptSnapshot: (path) =>
    texts.has(path) ? ts.ScriptSnapshot.fromString(texts.get(path) ?? "") : undefined,
  getCurrentDirectory: () => "/",
  getDefaultLibFileName: () => "/.typescript/lib.es2023.d.ts",
  useCaseSensitiveFileNames: () => true,
  fileExists: (path) => texts.has(path),
  readFile: (path) => texts.get(path),
});

function setText(path: string, text: string): void {
  if (texts.get(path) !== text) versions.set(path, (versions.get(path) ?? 0) + 1);
  texts.set(path, text);
}

function focusOn(path: string, text: string): string {
  current = `/${path}`;
  setText(current, text);
  return current;
}

function spanOf({ start = 0, length = 0 }: Partial<ts.TextSpan>): Span {
  return { from: start, to: start + length };
}

const methods = {
  /** `rootFiles` count whichever file is open. */
  setProject(files: Tree, compilerOptions: object, rootFiles: readonly string[]): void {
    const next = new Map([...libraries, ...[...files].map(([path, text]) => [`/${path}`, text] as const)]);
    // TypeScript notices a new version of a file, but not one that has come or gone.
    if (next.size !== texts.size || [...next.keys()].some((path) => !texts.has(path)))
      service.cleanupSemanticCache();
    for (const [path, text] of next) setText(path, text);
    texts = next;
    roots = rootFiles.map((path) => `/${path}`);
    options = {
      ...ts.convertCompilerOptionsFromJson(compilerOptions, "/").options,
      allowJs: true,
      pathsBasePath: "/",
    };
  },

  problems(path: string, text: string): Problem[] {
    const file = focusOn(path, text);
    return [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)]
      .slice(0, MOST_PROBLEMS)
      .map((found) => ({
        ...spanOf(found),
        message: ts.flattenDiagnosticMessageText(found.messageText, "\n"),
      }));
  },

  completions(path: string, text: string, position: number): Completion[] {
    const entries =
      service.getCompletionsAtPosition(focusOn(path, text), position, PREFERENCES)?.entries ?? [];
    // The kernel's files export names too, but a program cannot import them.
    offered = entries.filter(
      ({ hasAction, source, kind }) => kind !== "warning" && (!hasAction || source === "sojourn"),
    );
    return offered.map(({ name, kind, hasAction }) => ({
      label: name,
      kind,
      needsImport: hasAction === true,
    }));
  },

  /** For one of the last `completions`, which were asked for with the same text and position. */
  describe(path: string, text: string, position: number, label: string): Description | undefined {
    const { source, data } = offered.find(({ name }) => name === label) ?? {};
    const format = ts.getDefaultFormatCodeSettings("\n");
    const details = service.getCompletionEntryDetails(
      focusOn(path, text),
      position,
      label,
      format,
      source,
      PREFERENCES,
      data,
    );
    const changes = details?.codeActions?.[0]?.changes[0]?.textChanges ?? [];
    return (
      details && {
        signature: ts.displayPartsToString(details.displayParts),
        documentation: ts.displayPartsToString(details.documentation),
        edits: changes.map(({ span, newText }) => ({ ...spanOf(span), insert: newText })),
      }
    );
  },

  hover(path: string, text: string, position: number): (Span & Description) | undefined {
    const info = service.getQuickInfoAtPosition(focusOn(path, text), position);
    return (
      info && {
        ...spanOf(info.textSpan),
        signature: ts.displayPartsToString(info.displayParts),
        documentation: ts.displayPartsToString(info.documentation),
        edits: [],
      }
    );
  },
};

export type Types = typeof methods;

serve(methods, () => false);
