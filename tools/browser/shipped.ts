// Sojourn's own files, out of the zip that a site carries.
import { unzipSync } from "fflate";
import { type Folder, memoryFolder, type Tree } from "../grade/tree.ts";

export interface Shipped {
  readonly folder: Folder;
  /** The same without the one file that is no text, a frozen kernel. */
  readonly texts: Tree;
}

export function unpackShipped(zip: Uint8Array): Shipped {
  const files = Object.entries(unzipSync(zip));
  const decoder = new TextDecoder();
  const texts = files.filter(([path]) => !path.endsWith(".zip"));
  return {
    folder: memoryFolder(new Map(files)),
    texts: new Map(texts.map(([path, bytes]) => [path, decoder.decode(bytes)])),
  };
}
