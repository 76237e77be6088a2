// A link's fragment, which carries files and flags: `#link=VERSION.DATA`. DATA is JSON, gzipped, in base64url.
//
// Every release opens every earlier version. Nothing in a link is trusted.
import * as v from "valibot";
import type { Tree } from "../grade/tree.ts";
import { LoadError } from "../loader/errors.ts";
import { FLAGS } from "./flags.ts";
import { LARGEST_FILE, MOST_FILES, neededBy, PATH, PROGRAM } from "./paths.ts";
import { type Subject, systemFiles } from "./sources.ts";

const VERSION = 1;
/** In characters. Browsers allow more, but not much. */
export const LONGEST_LINK = 500_000;
/** In bytes, once unpacked. */
const LARGEST_CONTENTS = 2 * LARGEST_FILE;

const CONTENTS = v.object({
  files: v.pipe(v.array(v.tuple([PATH, v.string()])), v.minLength(1), v.maxLength(MOST_FILES)),
  program: PROGRAM,
  flags: FLAGS,
});

export interface Link extends Subject {
  /** It asks for the view that fits in a slide. */
  readonly isCompact: boolean;
}

/** A kernel of the project's own goes whole, so that the link still works once the shipped one has changed. */
export function filesForLink(shipped: Tree, { files, program, flags }: Subject): Tree {
  return new Map([...neededBy(files, program, flags.args), ...systemFiles(shipped, files, flags)]);
}

function tooLarge(what: string): LoadError {
  return new LoadError(
    `${what} A link holds at most ${LONGEST_LINK.toLocaleString("en")} characters, and 2 MiB of files. Use a zip`,
  );
}

/** Throws a `LoadError` if the files are too large for a link. */
export async function fragmentFor({ files, program, flags, isCompact }: Link): Promise<string> {
  const contents = new Blob([JSON.stringify({ files: [...files], program, flags })]);
  const packed = await new Response(
    contents.stream().pipeThrough(new CompressionStream("gzip")),
  ).arrayBuffer();
  const data = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  if (contents.size > LARGEST_CONTENTS || data.length > LONGEST_LINK)
    throw tooLarge("These files are too large.");
  const safe = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${isCompact ? "view=compact&" : ""}link=${VERSION}.${safe}`;
}

/** Undefined if it is too large, which shows before much more than the limit is in memory. */
async function unpacked(data: string): Promise<string | undefined> {
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
    byte.charCodeAt(0),
  );
  // A piece can grow a thousandfold, and is unpacked whole.
  const pieces = new ReadableStream({
    start(controller): void {
      for (let start = 0; start < bytes.length; start += 1024)
        controller.enqueue(bytes.slice(start, start + 1024));
      controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > LARGEST_CONTENTS) return reader.cancel().then(() => undefined);
    text += decoder.decode(piece.value, { stream: true });
  }
  return text;
}

/** Undefined if the fragment is no link at all. Throws a `LoadError` if it is one that cannot be opened. */
export async function parseLink(fragment: string): Promise<Link | undefined> {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const value = fields.get("link");
  if (value === null) return undefined;
  const damaged = (how: string): LoadError =>
    new LoadError(`This link is damaged: ${how}. Ask for it again, as some programs cut long links short`);
  const [, version, data] = /^(\d+)\.(.*)$/s.exec(value) ?? [];
  if (Number(version) > VERSION)
    throw new LoadError(
      `This link is from a newer release of Sojourn: it has version ${version.slice(0, 9)}, and this page reads up to ${VERSION}`,
    );
  if (Number(version) !== VERSION) throw damaged("it has no version");
  let contents: unknown;
  try {
    const text = data.length > LONGEST_LINK ? undefined : await unpacked(data);
    contents = text && JSON.parse(text);
  } catch {
    throw damaged("its data cannot be unpacked");
  }
  if (contents === undefined) throw tooLarge("This link is too large to open.");
  const { success, output, issues } = v.safeParse(CONTENTS, contents, { abortEarly: true });
  if (!success) throw damaged(`${v.getDotPath(issues[0]) ?? "its list of files"} is missing or wrong`);
  const files = new Map(output.files.map(([name, text]) => [name, text.replace(/\r\n?/g, "\n")]));
  return { ...output, files, isCompact: fields.get("view") === "compact" };
}
