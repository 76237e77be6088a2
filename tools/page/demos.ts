// The dialog of demos: each can be run as it is, or copied into the project for changing.
import { subfolder, type Tree } from "../grade/tree.ts";
import { EXAMPLES } from "../live/site.ts";
import { readProject } from "../project/archive.ts";
import { DEMOS, demoFiles, firstVariantOf, namesIn, TASK_SETS } from "../project/demos.ts";
import { button, element } from "../viewer/elements.ts";
import { choice, openDialog } from "./dialogs.ts";
import { reporting, tell } from "./messages.ts";
import { SHOWPIECES } from "./showpieces.ts";
import { site } from "./site.ts";
import type { Workspace } from "./work/workspace.ts";

export interface DemoActions {
  run(command: string): unknown;
  showEditor(): void;
}

/** The first sentence of the comment that a file begins with. */
function summaryOf(text = ""): string {
  const comment = /^(?:(?:\/\/|#) .*\n)+/.exec(text)?.[0] ?? "";
  const words = comment
    .replace(/^(\/\/|#) /gm, "")
    .replaceAll("\n", " ")
    .replace(/^[\w-]+: /, "");
  const sentence = /^.{25,}?[.?](?= )/.exec(words)?.[0] ?? words;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

export function openDemos(workspace: Workspace, actions: DemoActions): void {
  const { folder, texts } = workspace.shipped;
  const action = (text: string, title: string, act: () => unknown): HTMLElement =>
    button(text, title, () => {
      dialog.close();
      void reporting(act)();
    });
  const run = (command: string, text = "Run"): HTMLElement =>
    action(text, `Types: ${command}`, () => actions.run(command));
  const open = (main: string, filesOf: () => Tree, args = ""): HTMLElement =>
    action("Open", `Copies ${main} into the project`, () => {
      const [files, own] = [[...filesOf()], workspace.project.files];
      const kept = files.filter(([path, text]) => (own.get(path) ?? text) !== text).map(([path]) => path);
      workspace.change(files.filter(([path]) => !own.has(path)));
      workspace.openFile(main);
      const needsArgs = args !== "" && workspace.view.flags.args === "";
      if (needsArgs) workspace.setFlags({ args });
      actions.showEditor();
      if (kept.length > 0)
        tell(`Kept your own ${kept.join(", ")}. For the original, rename or delete yours and open it again.`);
      else if (needsArgs)
        tell(`Its argument is the variant ${args}. With no argument, Run lists the others.`);
    });
  const section = (title: string, rows: HTMLElement[]): HTMLElement[] =>
    rows.length === 0 ? [] : [element("h3", {}, title), element("ul", { class: "choices" }, ...rows)];

  const examples = site.examples.map((main, index) =>
    choice(
      main,
      summaryOf(texts.get(`${EXAMPLES}/${index}/${main}`)),
      open(main, () => readProject(subfolder(folder, `${EXAMPLES}/${index}`)).files),
    ),
  );
  const demos = namesIn(folder, DEMOS, ".ts").map((name) => {
    const text = texts.get(`${DEMOS}/${name}.ts`) ?? "";
    const variant = firstVariantOf(text);
    return choice(
      name,
      summaryOf(text),
      run(`${name} ${variant}`.trim()),
      open(`${name}.ts`, () => demoFiles(folder, name), variant),
    );
  });
  const sets = namesIn(folder, TASK_SETS, ".csv").map((name) => {
    const [file, path] = [`${name}.csv`, `${TASK_SETS}/${name}.csv`];
    return choice(
      file,
      summaryOf(texts.get(path)),
      run(`tasks /src/${path}`),
      open(file, () => demoFiles(folder, file)),
    );
  });
  const dialog = openDialog(
    "Demos",
    element("p", { class: "showpieces" }, ...SHOWPIECES.map(({ name, command }) => run(command, name))),
    ...section("From your course", examples),
    ...section("All demos", demos),
    ...section("Real-time task sets", sets),
  );
}
