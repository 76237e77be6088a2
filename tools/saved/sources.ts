// The sources of a saved run. A machine that is loaded from them reads nothing else.
import type { Userland } from "../machine/firmware.ts";
import type { Sources } from "../system/sources.ts";
import { printable } from "../view/events.ts";
import type { SavedFiles, SavedRun } from "./format.ts";

function filesOf(copies: SavedFiles): Userland {
  const byPath = new Map(copies.map((copy) => [copy.path, copy]));
  return {
    read: (path) => byPath.get(path)?.text,
    name: (path) => printable(byPath.get(path)?.name ?? path),
    isShipped: (path) => !byPath.get(path)?.own,
  };
}

export function sourcesOf({ sources, program, disks, checker }: SavedRun): Sources {
  const checkerAnswers = new Map(checker?.map(({ step, answer }) => [step, answer]));
  const answers = new Map<string, SavedRun["disks"]>();
  for (const answer of disks) answers.set(answer.question, [...(answers.get(answer.question) ?? []), answer]);
  let reads = 0;
  return {
    kernel: filesOf(sources.kernel),
    userland: filesOf(sources.userland),
    program: {
      name: program.name,
      file: program.path === undefined ? undefined : { path: program.path, files: filesOf(sources.program) },
    },
    checker: checker && {
      work: () => false,
      ask: (_request, _owner, step) =>
        checkerAnswers.get(step) ?? { kind: "refused", message: "the saved run does not hold this answer" },
    },
    readDisk(...parts) {
      const now = reads++;
      const known = answers.get(parts.join(" ")) ?? [];
      // A search reads in another order than its counterexample does, and then the first answer serves.
      return (known.findLast(({ read }) => read <= now) ?? known[0])?.entry ?? { kind: "error", code: "EIO" };
    },
  };
}
