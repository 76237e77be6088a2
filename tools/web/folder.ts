// The user's folder, as the page's editor reads and writes it.
//
// The page may write only what a project can hold: plain text files, by names that `project/paths.ts` allows, and
// through no link. It never overwrites a change that it has not seen.
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { LAB_FILE } from "../grade/record.ts";
import { moved, textOf } from "../grade/tree.ts";
import type { Configuration } from "../live/protocol.ts";
import type { FolderListing } from "../live/site.ts";
import { LoadError } from "../loader/errors.ts";
import { hostFolder, makeFolder } from "../platform/folders.ts";
import type { JobRequest } from "../platform/sources.ts";
import { readProject } from "../project/archive.ts";
import { machineFlagsOf } from "../project/flags.ts";
import { KERNEL, OVERLAY, objectionToName, objectionToPath } from "../project/paths.ts";
import { firstProcess } from "../project/sources.ts";
import type { FileWrite, WriteResult } from "../project/store.ts";

function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
}

export class ServedFolder {
  /** `job` is as the server's flags describe it. */
  constructor(private readonly job: JobRequest) {}

  /** The page shows the folders of `--kernel` and `--overlay` as kernel/ and userland/, wherever they are. */
  private mountsOf(project: string): [prefix: string, folder: string][] {
    const { directory, kernel, overlay } = this.job;
    const home = join(directory, project);
    if (project !== "" && isLink(home))
      throw new LoadError(`${project} is a link, which the page does not follow`);
    const given = Object.entries(project === "" ? { [KERNEL]: kernel, [OVERLAY]: overlay } : {});
    return [
      ...given.flatMap(([prefix, folder]): [string, string][] =>
        folder ? [[prefix, resolve(directory, folder)]] : [],
      ),
      ["", home],
    ];
  }

  /** Where a file of a project is on the host. Throws a `LoadError` if a link is on the way. */
  private locate(project: string, path: string): string {
    const [prefix, folder] = this.mountsOf(project).find(([start]) => path.startsWith(start)) as [
      string,
      string,
    ];
    let place = folder;
    for (const part of path.slice(prefix.length).split("/").filter(Boolean)) {
      place = join(place, part);
      if (isLink(place))
        throw new LoadError(`${path} is reached through a link, which the page does not follow`);
    }
    return place;
  }

  list(project: string): FolderListing {
    const mounts = this.mountsOf(project).map(([prefix, folder]) => ({
      prefix,
      ...readProject(hostFolder(folder)),
    }));
    const files = mounts.flatMap(({ prefix, files: own }) =>
      (prefix === "" ? [...own] : moved(own, prefix.slice(0, -1))).filter(
        ([path]) => mounts.find((mount) => path.startsWith(mount.prefix))?.prefix === prefix,
      ),
    );
    const { directory } = this.job;
    const names = (hostFolder(directory).list("") ?? []).filter(
      (name) => objectionToName(name) === undefined,
    );
    const labs = names.filter((name) => existsSync(join(directory, name, LAB_FILE)));
    return { files, isWhole: mounts.every(({ isWhole }) => isWhole), names, labs };
  }

  /** Throws a `LoadError`, or the host's own error. */
  write(project: string, { path, text, expected }: FileWrite): WriteResult {
    const objection = objectionToPath(path);
    if (objection !== undefined) throw new LoadError(`${path}: ${objection}`);
    const place = this.locate(project, path);
    const status = lstatSync(place, { throwIfNoEntry: false });
    if (status?.isFile() === false) throw new LoadError(`${path} is not an ordinary file`);
    const bytes = status && readFileSync(place);
    const found = bytes ? textOf(bytes) : null;
    if (found !== expected || found === text) return { found };
    // Renaming would replace even a file that is marked read-only.
    if (status) accessSync(place, constants.W_OK);
    if (text === null) rmSync(place);
    else {
      makeFolder(dirname(place));
      // A full disk must not leave half a file.
      const draft = join(dirname(place), `.sojourn-draft-${process.pid}`);
      try {
        writeFileSync(draft, bytes?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, {
          flag: "wx",
          mode: status?.mode,
        });
        renameSync(draft, place);
      } finally {
        rmSync(draft, { force: true });
      }
    }
    return { found };
  }

  /** The machine that a page asks for. */
  jobFor({ project, program, flags }: Configuration): JobRequest {
    const { ownKernel, ownOverlay, ...settings } = machineFlagsOf(flags);
    this.locate(project, program);
    const own = (prefix: string, mark: string): string | undefined => {
      const folder = this.locate(project, prefix);
      return existsSync(join(folder, mark)) ? folder : undefined;
    };
    return {
      ...this.job,
      ...settings,
      ...firstProcess(program, flags),
      directory: join(this.job.directory, project),
      kernel: ownKernel ? own(KERNEL, "main.ts") : undefined,
      overlay: ownOverlay ? own(OVERLAY, "") : undefined,
    };
  }
}
