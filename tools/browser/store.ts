// Keeps projects in `localStorage`. Its writes are done when they return, so not even a reload in mid-word loses one.
//
// The key "sojourn-work" holds the version, and "sojourn-work/PROJECT/PATH" a file's text. Every release opens every
// earlier version. The keys do not depend on the page's path, so work is still there when a site has moved.
import type { Tree } from "../grade/tree.ts";
import { objectionToPath } from "../project/paths.ts";
import { type FileWrite, type Store, StoreError, type WriteResult } from "../project/store.ts";

export const FORMAT = "sojourn-work";
const VERSION = 1;

export class BrowserStore implements Store {
  /** `open` throws where the browser refuses storage. */
  constructor(private readonly open: () => Storage) {}

  private storage(): Storage {
    let storage: Storage;
    let version: string | null;
    try {
      storage = this.open();
      version = storage.getItem(FORMAT);
    } catch {
      throw new StoreError("This browser does not let the page store anything.");
    }
    if (Number(version) > VERSION)
      throw new StoreError(
        "A newer release of Sojourn has stored work in this browser, and this page leaves that alone.",
      );
    return storage;
  }

  private keysBelow(prefix: string): string[] {
    const storage = this.storage();
    const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
    return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  }

  projects(): string[] {
    try {
      return [...new Set(this.keysBelow(`${FORMAT}/`).map((key) => key.split("/")[0]))].sort();
    } catch (error) {
      if (error instanceof StoreError) return [];
      throw error;
    }
  }

  isTaken(project: string): boolean {
    return this.projects().includes(project);
  }

  async read(project: string): Promise<Tree> {
    const [storage, prefix] = [this.storage(), `${FORMAT}/${project}/`];
    const paths = this.keysBelow(prefix).filter((path) => objectionToPath(path) === undefined);
    return new Map(paths.sort().map((path) => [path, storage.getItem(prefix + path) ?? ""]));
  }

  async write(project: string, { path, text, expected }: FileWrite): Promise<WriteResult> {
    const [storage, key] = [this.storage(), `${FORMAT}/${project}/${path}`];
    const found = storage.getItem(key);
    if (found !== expected) return { found };
    try {
      if (text === null) storage.removeItem(key);
      else {
        storage.setItem(FORMAT, String(VERSION));
        storage.setItem(key, text);
      }
    } catch {
      throw new StoreError(
        "This browser's storage is full. Deleting a project that you have downloaded makes room.",
      );
    }
    return { found };
  }
}
