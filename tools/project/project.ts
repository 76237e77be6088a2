// A project's files while they are being edited. Each change goes to the store at once.
//
// No text is ever dropped. What cannot be stored stays here, and `problem` says why. If someone else has changed
// the same file, both versions are kept.
import type { Tree } from "../grade/tree.ts";
import { freeName } from "./paths.ts";
import { type Store, StoreError } from "./store.ts";

export interface ProjectListener {
  /** The files, the name or the problem may have changed. */
  changed(project: Project): void;
  tell(message: string): void;
}

/**
 * A draft is stored only at its first change. A "new" one then takes a name that is free, so it overwrites nothing.
 * A "default" stands in for a project of its name that nobody has changed yet.
 */
export type Draft = "new" | "default";

function put(files: Map<string, string>, path: string, text: string | null): void {
  if (text === null) files.delete(path);
  else files.set(path, text);
}

export class Project {
  readonly files: Map<string, string>;
  problem: string | undefined;
  /** As the store had them when it was last asked. */
  private readonly stored = new Map<string, string>();
  private readonly unsaved = new Set<string>();
  private saving = Promise.resolve();
  private isSaving = false;
  private changes = 0;

  constructor(
    public name: string,
    private readonly store: Store,
    private readonly listener: ProjectListener,
    public draft?: Draft,
    files: Tree = new Map(),
  ) {
    this.files = new Map(files);
  }

  get hasUnsaved(): boolean {
    return this.isSaving || this.unsaved.size > 0;
  }

  /** Null deletes a file. With no changes it only stores a draft. */
  change(changes: Iterable<readonly [path: string, text: string | null]>): void {
    for (const [path, text] of changes) {
      put(this.files, path, text);
      this.unsaved.add(path);
    }
    if (this.draft === "new") this.name = freeName(this.name, (name) => this.store.isTaken(name));
    if (this.draft !== undefined) for (const path of this.files.keys()) this.unsaved.add(path);
    this.draft = undefined;
    this.changes++;
    void this.save();
    this.listener.changed(this);
  }

  /** Stores what is unsaved, and then takes in what others have changed. */
  async refresh(): Promise<void> {
    if (this.draft === "new") return;
    await this.save();
    const { changes } = this;
    const now = await this.attempt(() => this.store.read(this.name));
    if (now !== undefined && !this.hasUnsaved) this.problem = undefined;
    // After a change of ours, what was read may be older than what is here.
    if (now !== undefined && changes === this.changes) this.adopt(now);
    this.listener.changed(this);
  }

  private adopt(now: Tree): void {
    if (now.size === 0 && this.stored.size > 0) {
      // The whole store may have been cleared, and then this is the last copy. The next change stores it again.
      this.stored.clear();
      this.draft = "default";
    }
    if (now.size === 0) return;
    this.draft = undefined;
    for (const path of new Set([...this.files.keys(), ...now.keys()])) {
      if (this.unsaved.has(path)) continue;
      for (const files of [this.files, this.stored]) put(files, path, now.get(path) ?? null);
    }
  }

  private async attempt<Result>(action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      this.problem = error.message;
      return undefined;
    }
  }

  private save(): Promise<void> {
    if (!this.isSaving && this.unsaved.size > 0) this.saving = this.saveAll();
    return this.saving;
  }

  /** A file that cannot be stored holds up no other. It is tried again at the next change. */
  private async saveAll(): Promise<void> {
    const failed = new Set<string>();
    this.isSaving = true;
    // The loop also reaches what is added to the set while it runs.
    for (const path of this.unsaved) {
      if (failed.has(path)) continue;
      this.unsaved.delete(path);
      if (!(await this.attempt(() => this.saveFile(path)))) {
        failed.add(path);
        this.unsaved.add(path);
      }
    }
    this.isSaving = false;
    if (failed.size === 0) this.problem = undefined;
    this.listener.changed(this);
  }

  private async saveFile(path: string): Promise<true> {
    const [text, expected] = [this.files.get(path) ?? null, this.stored.get(path) ?? null];
    const { found } = await this.store.write(this.name, { path, text, expected });
    const isStored = found === expected || found === text;
    put(this.stored, path, isStored ? text : found);
    if (!isStored && found === null) this.unsaved.add(path);
    else if (!isStored) this.keepBoth(path, found as string);
    return true;
  }

  private keepBoth(path: string, theirs: string): void {
    const ours = this.files.get(path);
    this.files.set(path, theirs);
    this.unsaved.delete(path);
    if (ours === undefined) {
      this.listener.tell(`${path} was changed elsewhere meanwhile, so it was not deleted.`);
      return;
    }
    const copy = freeName(path, (name) => this.files.has(name));
    this.files.set(copy, ours);
    this.unsaved.add(copy);
    this.listener.tell(
      `${path} was changed elsewhere meanwhile. That version is kept, and yours is now ${copy}.`,
    );
  }
}
