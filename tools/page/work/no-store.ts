// The store of a compact page, which is for trying an example out. It forgets everything, as a slide should.
import type { Tree } from "../../grade/tree.ts";
import type { FileWrite, Store, WriteResult } from "../../project/store.ts";

export class NoStore implements Store {
  projects(): string[] {
    return [];
  }

  isTaken(): boolean {
    return false;
  }

  async read(): Promise<Tree> {
    return new Map();
  }

  async write(_project: string, { expected }: FileWrite): Promise<WriteResult> {
    return { found: expected };
  }
}
