// What the editor does in any file: keys, undo, search, and colours that follow the page's theme.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--raised)" },
  { tag: [tags.string, tags.regexp], color: "var(--thread3)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--accent)" },
  { tag: [tags.typeName, tags.className], color: "var(--thread1)" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: "var(--thread0)" },
]);

/** Mod-Enter is the page's, for Run. */
const KEYS = [
  ...closeBracketsKeymap,
  ...defaultKeymap,
  ...historyKeymap,
  ...searchKeymap,
  indentWithTab,
].filter(({ key }) => key !== "Mod-Enter");

export const BASICS: Extension = [
  history(),
  highlightSpecialChars(),
  EditorView.lineWrapping,
  keymap.of(KEYS),
];

export const CODE: Extension = [
  typescriptLanguage,
  syntaxHighlighting(COLOURS),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
];
