// The text form of edits. Each begins with a line such as `=== kernel/sync/park.ts: replace park`, and its code follows.
import { LoadError } from "../../loader/errors.ts";

/** For each operation: how many names follow it, and whether code does. */
const OPERATIONS = {
  write: { names: 0, code: true },
  delete: { names: 0, code: false },
  header: { names: 0, code: true },
  import: { names: 0, code: true },
  append: { names: 0, code: true },
  replace: { names: 1, code: true },
  body: { names: 1, code: true },
  after: { names: 1, code: true },
  remove: { names: 1, code: false },
  strip: { names: 2, code: false },
} as const;

export interface Edit {
  readonly path: string;
  readonly operation: keyof typeof OPERATIONS;
  readonly names: readonly string[];
  readonly code: string;
  /** Where it was written, as `file:line`. */
  readonly place: string;
}

const HEADING = /^=== +(\S+): +(\w+)(.*)$/;
const PATH = /^(kernel|userland)(\/\w[\w.-]*)+$/;

function parseEdit([heading, ...lines]: readonly string[], place: string): Edit {
  const refuse = (cause: string): never => {
    throw new LoadError(`${place}: ${cause}`);
  };
  const [, path, word, rest] = HEADING.exec(heading) ?? refuse('expected "=== FILE: OPERATION [NAME]"');
  if (!PATH.test(path)) refuse(`${path} is not a path below kernel/ or userland/`);
  if (!Object.hasOwn(OPERATIONS, word))
    refuse(`there is no operation "${word}". There are: ${Object.keys(OPERATIONS).join(", ")}`);
  const operation = word as Edit["operation"];
  const takes = OPERATIONS[operation];
  const names = rest.match(/\S+/g) ?? [];
  const code = lines.join("\n").trimEnd();
  if (names.length !== takes.names)
    refuse(`${word} takes ${["no name", "one name", "two names"][takes.names]}`);
  if ((code !== "") !== takes.code) refuse(`${word} ${takes.code ? "needs" : "takes no"} code below it`);
  return { path, operation, names, code, place };
}

/** What stands before the first edit is a comment. */
export function parseEdits(text: string, fileName: string): Edit[] {
  const lines = text.split(/\r?\n/);
  const starts = lines.flatMap((line, index) => (line.startsWith("===") ? [index] : []));
  return starts.map((start, index) =>
    parseEdit(lines.slice(start, starts[index + 1]), `${fileName}:${start + 1}`),
  );
}
