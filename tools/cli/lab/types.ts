// Type errors: those of `sojourn typecheck`, and those that the report on a failing submission begins with.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { counted } from "../../../base/text/layout.ts";
import { compilerOptions, INTERFACE, supportOf, tsconfigOf } from "../../grade/editor.ts";
import { printable } from "../../grade/judge/finding.ts";
import { KIT } from "../../grade/programs.ts";
import { SUPPORT } from "../../grade/record.ts";
import type { Work } from "../../grade/submission.ts";
import { asJson, type Tree } from "../../grade/tree.ts";
import { LoadError } from "../../loader/errors.ts";
import { portable, statusOf } from "../../platform/files.ts";
import { expandWildcards, explanationOf, hostFolder } from "../../platform/folders.ts";
import { root } from "../../platform/installation.ts";
import { findLabFolder } from "../../platform/lab-folder.ts";
import { writeFully } from "../../platform/streams.ts";
import { findTypeChecker, inScratchFolder, typeErrors } from "../../platform/type-checker.ts";

const MOST_ERRORS = 10;
const CONFIG = "tsconfig.json";

/** By lab and kernel. A class has only one or two. */
const supports = new Map<string, Tree>();

function supportFor({ lab, record }: Work): Tree {
  // A folder that was started before its lab moved to a newer kernel still has the old one.
  const kernel = record !== undefined && (record.kernel ?? 1) === 1 ? 1 : lab.kernel;
  const key = `${lab.name} ${kernel}`;
  const support = supports.get(key) ?? supportOf(hostFolder(root), { ...lab, kernel });
  supports.set(key, support);
  return support;
}

/** The first few. They only explain a grade, so there are none if the checker is missing or fails. */
export async function typeErrorsOf(submission: Work): Promise<string[]> {
  const { lab, work, isUntyped } = submission;
  const checker = isUntyped ? undefined : await findTypeChecker(root);
  if (checker === undefined) return [];
  try {
    const support = [...supportFor(submission)].map(([path, text]): [string, string] => [
      path,
      `// @ts-nocheck\n${text}`,
    ]);
    const sources = new Map([...support, ...work]);
    // With `noResolve` it reads only the files that are listed, so no import makes it quote a file of the host's.
    const options = { ...tsconfigOf(lab).compilerOptions, noResolve: true, allowJs: true };
    const config = asJson({ compilerOptions: options, files: [...sources.keys()] });
    const errors = await inScratchFolder([...sources, [CONFIG, config]], async (folder) =>
      (await typeErrors(checker, CONFIG, folder)).map((error) =>
        error.replaceAll(`${portable(folder)}/`, ""),
      ),
    );
    return errors
      .filter((error) => work.has(error.split(":")[0]))
      .slice(0, MOST_ERRORS)
      .map(printable);
  } catch (error) {
    explanationOf(error);
    return [];
  }
}

/** Inside a lab folder the types are that folder's own, with its system calls. Elsewhere they are the shipped ones. */
function projectFor(paths: readonly string[], labFolder: string | undefined): object {
  const whole = (path: string): string => portable(resolve(path));
  const lost = paths.find(
    (path) => !(statusOf(path)?.isDirectory() ?? false) && !(/\.m?ts$/.test(path) && existsSync(path)),
  );
  if (lost !== undefined) throw new LoadError(`${lost}: there is no such folder or .ts file`);
  const folders = paths.filter((path) => statusOf(path)?.isDirectory()).map(whole);
  const home = whole(labFolder === undefined ? root : join(labFolder, SUPPORT));
  const sources = {
    files: [
      `${home}/${INTERFACE}/globals.d.ts`,
      ...paths.map(whole).filter((path) => !folders.includes(path)),
    ],
    include: folders.map((folder) => `${folder}/**/*.ts`),
  };
  if (labFolder !== undefined) return { ...sources, extends: whole(join(labFolder, CONFIG)) };
  // A folder may be an overlay, which imports from the shipped userland as if it lay there.
  const rootDirs = [...folders, `${home}/userland`];
  const options = compilerOptions(home, "userland/lib/index.ts", `labs/${KIT}`);
  // Sojourn takes each file as a module, and drops an import that only names a type.
  return {
    ...sources,
    compilerOptions: { ...options, rootDirs, moduleDetection: "force", verbatimModuleSyntax: false },
  };
}

/** Returns the status. */
export async function typecheck(given: readonly string[]): Promise<number> {
  const labFolder = findLabFolder(".");
  const paths =
    given.length > 0 ? given.flatMap(expandWildcards) : labFolder === undefined ? [] : [labFolder];
  if (paths.length === 0) throw new LoadError("this is not a lab folder: name the files or folders to check");
  if (labFolder !== undefined && ![CONFIG, SUPPORT].every((name) => existsSync(join(labFolder, name))))
    throw new LoadError(
      `${labFolder} lacks ${CONFIG} or ${SUPPORT}. "sojourn lab start" in a new folder makes them to copy`,
    );
  const project = asJson(projectFor(paths, labFolder));
  const checker = await findTypeChecker(root);
  if (checker === undefined)
    throw new LoadError(
      "typecheck needs the package typescript. Install Sojourn again, with its optional dependencies",
    );
  const errors = await inScratchFolder([[CONFIG, project]], (folder) =>
    typeErrors(checker, join(folder, CONFIG), process.cwd()),
  );
  const total = errors.length === 0 ? "No type errors." : `${counted(errors.length, "type error")}.`;
  writeFully(1, `${[...errors, total].join("\n")}\n`);
  return errors.length === 0 ? 0 : 1;
}
