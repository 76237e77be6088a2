// From bytes to text, for files as editors save them: UTF-8, or UTF-16 with a byte-order mark.
import { findMisreading } from "../../base/text/encoding.ts";
import { type Compile, CompileError } from "../runtime/artifact.ts";

const MARKS = Object.entries({
  "utf-8": [0xef, 0xbb, 0xbf],
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
});

/** The encoding that `bytes` announce, if they begin with a mark. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

/** Whether more bytes could still make a mark of these. */
export function isUnfinishedMark(bytes: Uint8Array): boolean {
  return MARKS.some(
    ([, mark]) => bytes.length < mark.length && bytes.every((byte, index) => mark[index] === byte),
  );
}

/** The mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(markedEncoding(bytes)).decode(bytes);
}

/** A compiler that refuses a source which `decodeText` could not read, at the place that shows it. */
export function refusingMisread(compile: Compile): Compile {
  return (source, language) => {
    const misreading = findMisreading(source);
    if (misreading !== null) throw new CompileError(misreading.cause, misreading);
    return compile(source, language);
  };
}
