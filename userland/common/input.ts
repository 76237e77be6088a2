// Input for the filters: files or standard input, taken as it comes so that a pipeline streams.
import { close, open, read, STDIN, STDOUT, write } from "sojourn";
import { forEachOperand } from "./command.ts";

/** Gives `use` each file in turn. No files, or `-`, means standard input. Returns the status. */
export function forEachInput(
  name: string,
  paths: readonly string[],
  use: (descriptor: number, path: string) => void,
): number {
  return forEachOperand(name, paths.length === 0 ? ["-"] : paths, (path) => {
    if (path === "-") return use(STDIN, path);
    const descriptor = open(path);
    try {
      use(descriptor, path);
    } finally {
      close(descriptor);
    }
  });
}

export function* chunksOf(descriptor: number): Generator<string> {
  for (let chunk = read(descriptor); chunk !== null; chunk = read(descriptor)) yield chunk;
}

/** The lines that each read completes, without their line ends. One write for each batch keeps a filter fast. */
export function* lineBatchesOf(descriptor: number): Generator<string[]> {
  let unfinished = "";
  for (const chunk of chunksOf(descriptor)) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield lines;
  }
  if (unfinished !== "") yield [unfinished];
}

export function writeLines(lines: readonly string[]): void {
  if (lines.length > 0) write(STDOUT, `${lines.join("\n")}\n`);
}
