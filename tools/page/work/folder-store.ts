// Keeps projects in the folder of `sojourn web`. The folder itself is the project "", and each other is a folder in it.
import type { Tree } from "../../grade/tree.ts";
import { FILES_ROUTE, type FolderListing } from "../../live/site.ts";
import { MOST_FILES } from "../../project/paths.ts";
import { type FileWrite, type Store, StoreError, type WriteResult } from "../../project/store.ts";

export class FolderStore implements Store {
  private names = new Set<string>();
  private readonly offered = new Set([""]);
  private hasWarned = false;

  constructor(private readonly tell: (message: string) => void) {}

  private async ask<Answer>(project: string, options: RequestInit = {}): Promise<Answer> {
    const address = `${FILES_ROUTE}${location.search}&project=${encodeURIComponent(project)}`;
    let [isOk, text] = [false, "The server cannot be reached"];
    try {
      const response = await fetch(address, options);
      [text, isOk] = [await response.text(), response.ok];
    } catch {
      // The text above says it.
    }
    if (isOk) return JSON.parse(text);
    throw new StoreError(text.replace(/\.?$/, "."));
  }

  projects(): string[] {
    return [...this.offered].sort();
  }

  /** Some disks ignore case. */
  isTaken(project: string): boolean {
    return [...this.names, ...this.offered].some((name) => name.toLowerCase() === project.toLowerCase());
  }

  async read(project: string): Promise<Tree> {
    const { files, isWhole, names, labs } = await this.ask<FolderListing>(project);
    this.names = new Set(names);
    for (const name of files.length > 0 ? [project, ...labs] : labs) this.offered.add(name);
    if (!isWhole && !this.hasWarned)
      this.tell(
        `The editor, Check and Debug lack some of this folder: they take ${MOST_FILES} files, of 1 MiB each and 8 MiB in all.`,
      );
    this.hasWarned ||= !isWhole;
    return new Map(files);
  }

  write(project: string, write: FileWrite): Promise<WriteResult> {
    this.offered.add(project);
    return this.ask(project, { method: "PUT", body: JSON.stringify(write) });
  }
}
