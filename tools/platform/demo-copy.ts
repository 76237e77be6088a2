// Copies a demo out of the installation, with all that it imports, so that it runs from the user's own folder.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { nearest } from "../../base/text/spelling.ts";
import { LoadError } from "../loader/errors.ts";
import { readText, statusOf } from "./files.ts";

const DEMOS = "userland/demos";
const TASK_SETS = "userland/tasks/sets";
/** Holds what the demos share, such as the reading of options. */
export const SUPPORT = "demo-support";
const RELATIVE_IMPORT = /(?<=^(?:import|export|\}).*(?:from|import) ")\.\.?\/[^"]+(?=";$)/gm;

export interface Copy {
  /** The file to run. */
  readonly main: string;
  readonly written: readonly string[];
  /** Support files that were there already, with another text. */
  readonly kept: readonly string[];
}

function namesIn(folder: string, ending: string): string[] {
  return readdirSync(folder).flatMap((file) => (file.endsWith(ending) ? file.slice(0, -ending.length) : []));
}

function placeOf(source: string): string {
  return source.startsWith(`${DEMOS}/`)
    ? source.slice(DEMOS.length + 1)
    : `${SUPPORT}/${source.replace(/^userland\//, "")}`;
}

/** The texts of the copy by their paths, the main file first. */
function demoFiles(root: string, name: string): Map<string, string> {
  const files = new Map<string, string>();
  const sources = new Set([`${DEMOS}/${name}.ts`]);
  for (const source of sources) {
    const place = placeOf(source);
    const text = (readText(join(root, source)) ?? "").replace(RELATIVE_IMPORT, (specifier) => {
      const imported = posix.join(posix.dirname(source), specifier);
      sources.add(imported);
      const route = posix.relative(posix.dirname(place), placeOf(imported));
      return route.startsWith("../") ? route : `./${route}`;
    });
    // A demo that starts itself again must start the copy, or edits would have no effect.
    files.set(place, text.replaceAll(`"/bin/${name}"`, `"/host/${name}.ts"`));
  }
  return files;
}

/** `wanted` names a demo, or a task set. The ending `.ts` or `.csv` tells them apart where both exist. */
function filesFor(root: string, wanted: string): Map<string, string> {
  const [demos, sets] = [namesIn(join(root, DEMOS), ".ts"), namesIn(join(root, TASK_SETS), ".csv")];
  const [demo, set] = [wanted.replace(/\.ts$/, ""), wanted.replace(/\.csv$/, "")];
  if (demos.includes(demo)) return demoFiles(root, demo);
  if (sets.includes(set))
    return new Map([[`${set}.csv`, readText(join(root, TASK_SETS, `${set}.csv`)) ?? ""]]);
  const names = [...demos, ...sets.map((name) => `${name}.csv`)];
  const meant = nearest(demo, [...names, ...sets]);
  throw new LoadError(
    `${wanted}: there is no such demo. ${meant === null ? `There are: ${names.join(", ")}` : `Did you mean ${meant}?`}`,
  );
}

/** Never overwrites a file. Throws a `LoadError`, before it writes any, if one of the demo's own is in the way. */
export function copyDemo(root: string, name: string, folder: string): Copy {
  const files = filesFor(root, name);
  const paths = [...files.keys()];
  const missing = paths.filter((path) => !existsSync(join(folder, path)));
  const kept = paths.filter(
    (path) => !missing.includes(path) && readText(join(folder, path)) !== files.get(path),
  );
  const isFile = (path: string): boolean => statusOf(join(folder, path))?.isDirectory() === false;
  const obstacle =
    kept.find((path) => !path.startsWith(`${SUPPORT}/`)) ??
    paths.map((path) => posix.dirname(path).split("/")[0]).find(isFile);
  if (obstacle !== undefined)
    throw new LoadError(
      `${obstacle} is already here, and differs. Nothing was changed: rename it, or use another folder`,
    );
  for (const path of missing) {
    try {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), files.get(path) ?? "", { flag: "wx" });
    } catch (error) {
      throw new LoadError(`cannot write ${path} in this folder (${(error as NodeJS.ErrnoException).code})`);
    }
  }
  return { main: paths[0], written: missing, kept };
}
