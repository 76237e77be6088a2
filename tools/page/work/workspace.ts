// The project that is open, with its flags and its tabs. The rest of the page shows it, and changes it only through here.
import * as v from "valibot";
import type { Shipped } from "../../browser/shipped.ts";
import { below, type Tree } from "../../grade/tree.ts";
import { DEFAULT_FLAGS, FLAGS, type Flags } from "../../project/flags.ts";
import { freeName, isProgram, KERNEL, KERNEL_MAIN, OVERLAY, objectionToName } from "../../project/paths.ts";
import { Project, type ProjectListener } from "../../project/project.ts";
import type { Subject } from "../../project/sources.ts";
import type { Store } from "../../project/store.ts";
import { recall, remember } from "../../viewer/preferences.ts";
import { tell } from "../messages.ts";
import { site } from "../site.ts";
import { EXAMPLE, EXAMPLE_TEXT } from "./example.ts";

/** The project that is always there. Under `sojourn web` it is the server's folder. */
export const HOME = site.server ? "" : "playground";
/** The flags that a server was started with must not lose to those of an earlier one. */
const SCOPE = site.server ? "tab" : "browser";

const VIEW = v.object({
  flags: FLAGS,
  /** What Run, Check and Debug take: the last program that was in the editor. */
  program: v.string(),
  /** The arguments that each other program last had. */
  argsOf: v.optional(v.record(v.string(), v.string())),
  tabs: v.array(v.string()),
  active: v.string(),
});
export type View = v.InferOutput<typeof VIEW>;

export class Workspace implements ProjectListener {
  project!: Project;
  view!: View;
  /** They hear of any change at all, and compare for themselves. */
  readonly listeners = new Set<() => void>();
  /** Those that this tab has opened. They stay, as one may have changes that could not be stored. */
  readonly views = new Map<Project, View>();
  private readonly shippedKernel: Tree;

  /** `remembers` is false for a compact page, which leaves no trace in the browser. */
  constructor(
    readonly shipped: Shipped,
    readonly store: Store,
    private readonly remembers: boolean,
  ) {
    this.shippedKernel = below(shipped.texts, "kernel");
  }

  /** The project's files, and what it is lent until that is changed: the shipped kernel, and in a server's folder the example. */
  get files(): Tree {
    const { files } = this.project;
    const example: [string, string][] =
      site.server && this.view.program === EXAMPLE ? [[EXAMPLE, EXAMPLE_TEXT]] : [];
    return new Map([...(files.has(KERNEL_MAIN) ? [] : this.shippedKernel), ...example, ...files]);
  }

  /** A copy, which later changes leave alone. */
  get subject(): Subject {
    return { files: new Map(this.project.files), program: this.view.program, flags: this.view.flags };
  }

  tell = tell;

  changed(): void {
    const { view, project } = this;
    // None is open while the page starts, or just after one has been deleted.
    if (!this.views.has(project)) return;
    if (!project.files.has(view.program)) view.program = this.firstProgram(project, view.tabs);
    if (this.remembers && project.draft !== "new") {
      remember(`view/${project.name}`, SCOPE, view);
      for (const scope of new Set(["tab", SCOPE] as const)) remember("project", scope, project.name);
    }
    for (const listener of this.listeners) listener();
  }

  /** The one that this tab had before a reload, or else the one that was used last. */
  openLast(): Promise<void> {
    const name = recall("project", "tab") ?? recall("project", SCOPE);
    return this.open(typeof name === "string" && (site.server || this.store.isTaken(name)) ? name : HOME);
  }

  async open(name: string): Promise<void> {
    const known = [...this.views.keys()].find((project) => project.name === name && project.draft !== "new");
    const isHome = name === HOME;
    const hasExample = isHome && site.server === undefined;
    const example = new Map(hasExample ? [[EXAMPLE, EXAMPLE_TEXT]] : []);
    const project = known ?? new Project(name, this.store, this, hasExample ? "default" : undefined, example);
    await project.refresh();
    const stored = v.safeParse(VIEW, recall(`view/${name}`, SCOPE));
    const flags = {
      ...DEFAULT_FLAGS,
      ...site.server?.flags,
      ...(isHome ? {} : { ownKernel: true, ownOverlay: true }),
    };
    this.show(project, stored.success ? stored.output : { flags });
  }

  /** Makes a project of these files, under a name like `wanted` that is free. A draft is stored only once it is changed. */
  create(wanted: string, files: Tree, view: Partial<View> = {}, isDraft = false): void {
    const name = objectionToName(wanted) === undefined ? wanted : "project";
    const isTaken = (other: string): boolean =>
      other === HOME ||
      this.store.isTaken(other) ||
      [...this.views.keys()].some((project) => project.name === other);
    const project = new Project(freeName(name, isTaken), this.store, this, "new", files);
    if (!isDraft) project.change([]);
    this.show(project, view);
  }

  show(project: Project, given: Partial<View> = {}): void {
    const program = given.program ?? this.firstProgram(project, []);
    const active = given.active ?? given.tabs?.[0] ?? program;
    this.view = this.views.get(project) ?? {
      flags: DEFAULT_FLAGS,
      tabs: active ? [active] : [],
      ...given,
      program,
      active,
    };
    this.views.set(project, this.view);
    this.project = project;
    this.changed();
  }

  async remove(): Promise<void> {
    const { project } = this;
    project.change([...project.files.keys()].map((path) => [path, null]));
    await project.refresh();
    this.views.delete(project);
    remember(`view/${project.name}`, SCOPE, undefined);
    await this.open(HOME);
  }

  /** The example becomes a real file once it is to be run. */
  keepProgram(): void {
    const { program } = this.view;
    const text = this.files.get(program);
    if (text !== undefined && !this.project.files.has(program)) this.change([[program, text]]);
  }

  setFlags(change: Partial<Flags>): void {
    this.view.flags = { ...this.view.flags, ...change };
    this.changed();
  }

  /** A program that the user opens becomes the one to run. One that the debugger opens does not. */
  openFile(path: string, isChosen = true): void {
    const { view } = this;
    if (!view.tabs.includes(path)) view.tabs = [...view.tabs, path];
    view.active = path;
    if (isChosen && view.program !== path && isProgram(this.project.files, path)) {
      view.argsOf = { ...view.argsOf, [view.program]: view.flags.args };
      view.flags = { ...view.flags, args: view.argsOf[path] ?? "" };
      view.program = path;
    }
    this.changed();
  }

  closeFile(path: string): void {
    const { view } = this;
    const index = view.tabs.indexOf(path);
    view.tabs = view.tabs.filter((other) => other !== path);
    if (view.active === path) view.active = view.tabs[Math.min(index, view.tabs.length - 1)] ?? "";
    this.changed();
  }

  /**
   * Null deletes a file. The first change to the shipped kernel copies all of it into the project, as edits to a part
   * might not fit the next release's.
   */
  change(changes: readonly (readonly [path: string, text: string | null])[]): void {
    const { project, view } = this;
    const touches = (folder: string): boolean => changes.some(([path]) => path.startsWith(folder));
    if (touches(KERNEL)) view.flags = { ...view.flags, ownKernel: true };
    if (touches(OVERLAY)) view.flags = { ...view.flags, ownOverlay: true };
    const isMissing = (path: string): boolean =>
      !project.files.has(path) && !changes.some(([own]) => own === path);
    const needsCopy = touches(KERNEL) && !project.files.has(KERNEL_MAIN);
    project.change([
      ...changes,
      ...[...(needsCopy ? this.shippedKernel : [])].filter(([path]) => isMissing(path)),
    ]);
  }

  /** A server's folder may hold any code at all, so there it must be code that is written for Sojourn. */
  private firstProgram({ name, files }: Project, tabs: readonly string[]): string {
    const isFolder = name === "";
    const atTop = [...files].filter(
      ([path, text]) => !path.includes("/") && (!isFolder || /from ["']sojourn["']/.test(text)),
    );
    const found = [...tabs, ...atTop.map(([path]) => path)].find((path) => isProgram(files, path));
    return found ?? (isFolder ? EXAMPLE : "");
  }
}
