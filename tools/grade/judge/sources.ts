// The sources from which a submission is booted. Its machine can see no test, and no file of the host's.
import { builtinPath, PROGRAM_FOLDERS } from "../../machine/firmware.ts";
import type { Disk, DiskEntry } from "../../machine/interface/hardware.d.ts";
import { withOverlay } from "../../system/overlay.ts";
import type { Sources } from "../../system/sources.ts";
import { ENTRY } from "../programs.ts";
import { below, type Tree } from "../tree.ts";
import { namesIn, trustedFiles } from "./trusted.ts";

/** A student's own disk may ignore case, so that `./Counts.ts` finds counts.ts. Their work must load here too. */
function ignoringCase(work: Tree): (path: string) => string | undefined {
  const folded = new Map([...work].map(([path, text]) => [path.toLowerCase(), text]));
  return (path) => work.get(path) ?? folded.get(path.toLowerCase());
}

/** `shipped` holds Sojourn's own guest code, `work` the submission's kernel and overlay if any, and `program` the test. */
export function sealedSources(shipped: Tree, work: Tree | undefined, program: Tree): Sources {
  const own = { read: ignoringCase(work ?? below(shipped, "kernel")), name: (path: string): string => path };
  const userland = withOverlay((path) => shipped.get(path), own, trustedFiles(shipped));
  const builtins = (): string[] =>
    PROGRAM_FOLDERS.flatMap((folder) => namesIn(shipped, folder).map((name) => name.slice(0, -".ts".length)));
  const readDisk = (disk: Disk, path: string): DiskEntry => {
    const name = path.replace(/^\//, "");
    if (name === "") return { kind: "directory", names: disk === "programs" ? builtins().sort() : [] };
    const source = disk === "programs" ? builtinPath(userland, name) : undefined;
    const text = source && userland.read(source);
    return text === undefined ? { kind: "error", code: "ENOENT" } : { kind: "file", size: text.length, text };
  };
  return {
    kernel: { read: (path) => own.read(`kernel${path}`), name: (path) => `kernel${path}` },
    userland,
    program: {
      name: ENTRY,
      file: {
        files: { read: (path) => program.get(path.slice(1)), name: (path) => path.slice(1) },
        path: `/${ENTRY}`,
      },
    },
    readDisk,
  };
}
