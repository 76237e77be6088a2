// What a site is made of, as both the program that writes it and the page that reads it know it.
import type { MachineFlags } from "../project/flags.ts";

/**
 * The page loads these as it needs them. From `file://` it may load nothing but scripts, so each is a script that
 * hands its bytes, gzipped and in base64, to the function `PART_RECEIVER`.
 */
export interface Parts<Content> {
  /** The script of the workers that run machines. */
  readonly engine: Content;
  /** A zip of Sojourn's guest code, the labs and the examples. */
  readonly files: Content;
  /** A zip of what a boot needs of that, compiled. With it the prompt need not wait for the parser. */
  readonly compiled: Content;
  /** In WebAssembly. */
  readonly parser: Content;
  /** The script of the worker that checks types. */
  readonly types: Content;
}

export type PartName = keyof Parts<unknown>;
export const PART_RECEIVER = "sojournPart";
/** In `files`, the example of index N is in this folder's N/. */
export const EXAMPLES = "examples";

export interface PageData {
  /** Their addresses. */
  readonly parts: Parts<string>;
  /** The main file of each of an instructor's examples. */
  readonly examples: readonly string[];
  /** The names of the labs that Sojourn does not ship. */
  readonly ownLabs: readonly string[];
  /** Under `sojourn web`: the name of the server's folder, and the flags that it was given. */
  readonly server?: { readonly folder: string; readonly flags: MachineFlags };
}

/** Under `sojourn web`, the path at which the page reads and writes the folder. */
export const FILES_ROUTE = "/files";

export interface FolderListing {
  readonly files: [path: string, text: string][];
  readonly isWhole: boolean;
  /** The names in the server's folder, and those of them that are labs' folders. */
  readonly names: string[];
  readonly labs: string[];
}
