// `sojourn site`: writes the page and its parts as static files. This is a bundle of its own.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Lab } from "../grade/lab.ts";
import type { PageData, Parts } from "../live/site.ts";
import { LoadError } from "../loader/errors.ts";
import { documentOf } from "../platform/document.ts";
import { statusOf } from "../platform/files.ts";
import { explanationOf, makeFolder } from "../platform/folders.ts";
import { root } from "../platform/installation.ts";
import { findLab, isShipped, shippedLabs } from "../platform/labs.ts";
import { sha256 } from "../platform/sha256.ts";
import { writeFully } from "../platform/streams.ts";
import { examplesAt } from "./examples.ts";
import { PART_NAMES, partScript } from "./parts.ts";

const PAGE = "index.html";
const LICENCES = "sojourn-licences.txt";
/** A part's name changes with its content, so that no cache can mix two releases. */
const PART_FILE = /^sojourn-[a-z]+-[0-9a-f]{10}\.js$/;

export interface SiteFlags {
  readonly lab?: readonly string[];
  readonly example?: readonly string[];
}

/** An instructor's lab takes the place of a shipped one of its name. */
function labsFor(names: readonly string[]): Lab[] {
  const own = names.map((name) => findLab(root, name));
  const twice = own.find((lab, index) => own.findIndex(({ name }) => name === lab.name) < index);
  if (twice) throw new LoadError(`--lab: two labs have the name ${twice.name}`);
  return [...own, ...shippedLabs(root).filter((lab) => !own.some(({ name }) => name === lab.name))];
}

function siteFiles({ lab = [], example = [] }: SiteFlags): Map<string, string> {
  const contents = { labs: labsFor(lab), examples: example.flatMap(examplesAt) };
  const parts = PART_NAMES.map((name) => {
    const script = partScript(name, contents);
    return { name, script, file: `sojourn-${name}-${sha256(script).slice(0, 10)}.js` };
  });
  const data: PageData = {
    parts: Object.fromEntries(parts.map(({ name, file }) => [name, file])) as unknown as Parts<string>,
    examples: contents.examples.map(({ program }) => program),
    ownLabs: contents.labs.filter((one) => !isShipped(root, one)).map(({ name }) => name),
  };
  const licences = ["LICENSE", "dist/licences.txt"].map((path) => readFileSync(join(root, path), "utf8"));
  // The page comes last, so that whoever loads it meanwhile finds its parts.
  return new Map([
    ...parts.map(({ file, script }): [string, string] => [file, script]),
    [LICENCES, licences.join("\n")],
    [PAGE, documentOf("live", "Sojourn", data)],
  ]);
}

function write(folder: string, files: ReadonlyMap<string, string>): void {
  makeFolder(folder);
  for (const [name, text] of files) {
    const draft = join(folder, `.${name}.${process.pid}`);
    writeFileSync(draft, text);
    renameSync(draft, join(folder, name));
  }
  for (const name of readdirSync(folder))
    if (PART_FILE.test(name) && !files.has(name)) rmSync(join(folder, name));
}

/** It replaces an earlier site in `folder`, and touches nothing else there. Returns the exit status. */
export function writeSite(folder: string, flags: SiteFlags): number {
  try {
    if (statusOf(folder)?.isDirectory() === false) throw new LoadError(`${folder} is a file. Name a folder`);
    const page = join(folder, PAGE);
    if (existsSync(page) && !/"sojourn-engine-\w+\.js"/.test(readFileSync(page, "utf8")))
      throw new LoadError(
        `${page} is already there, and is not Sojourn's. Nothing was changed: name another folder`,
      );
    write(folder, siteFiles(flags));
    writeFully(1, `Wrote the site. Open ${page}, or put the folder on any static host.\n`);
    return 0;
  } catch (error) {
    writeFully(2, `${explanationOf(error)}\n`);
    return 2;
  }
}
