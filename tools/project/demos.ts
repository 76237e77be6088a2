// A demo with all that it imports, laid out so that it runs from the user's own folder.
import { nearest } from "../../base/text/spelling.ts";
import { type Folder, readText, type Tree } from "../grade/tree.ts";
import { LoadError } from "../loader/errors.ts";
import { candidatesFor } from "../loader/volume.ts";

export const DEMOS = "userland/demos";
export const TASK_SETS = "userland/tasks/sets";
/** Holds what the demos share, such as the reading of options. */
export const SUPPORT = "demo-support";
const RELATIVE_IMPORT = /(?<=^(?:import|export|\}).*(?:from|import) ")\.\.?\/[^"]+(?=";$)/gm;

export function namesIn(shipped: Folder, folder: string, ending: string): string[] {
  return (shipped.list(folder) ?? []).flatMap((file) =>
    file.endsWith(ending) ? file.slice(0, -ending.length) : [],
  );
}

function placeOf(source: string): string {
  return source.startsWith(`${DEMOS}/`)
    ? source.slice(DEMOS.length + 1)
    : `${SUPPORT}/${source.replace(/^userland\//, "")}`;
}

/** How the file `from` imports the file `to`. */
function specifierFor(from: string, to: string): string {
  const [up, down] = [from.split("/").slice(0, -1), to.split("/")];
  while (up.length > 0 && up[0] === down[0]) for (const parts of [up, down]) parts.shift();
  return ("../".repeat(up.length) || "./") + down.join("/");
}

function withImports(shipped: Folder, name: string): Tree {
  const files = new Map<string, string>();
  const sources = new Set([`${DEMOS}/${name}.ts`]);
  for (const source of sources) {
    const place = placeOf(source);
    const text = (readText(shipped, source) ?? "").replace(RELATIVE_IMPORT, (specifier) => {
      const [imported] = candidatesFor(source, specifier);
      sources.add(imported);
      return specifierFor(place, placeOf(imported));
    });
    // A demo that starts itself again must start the copy, or edits would have no effect.
    files.set(place, text.replaceAll(`"/bin/${name}"`, `"/host/${name}.ts"`));
  }
  return files;
}

/**
 * The texts of the copy by their paths, the main file first. `wanted` names a demo, or a task set. The ending `.ts`
 * or `.csv` tells them apart where both exist.
 */
export function demoFiles(shipped: Folder, wanted: string): Tree {
  const [demos, sets] = [namesIn(shipped, DEMOS, ".ts"), namesIn(shipped, TASK_SETS, ".csv")];
  const [demo, set] = [wanted.replace(/\.ts$/, ""), wanted.replace(/\.csv$/, "")];
  if (demos.includes(demo)) return withImports(shipped, demo);
  if (sets.includes(set))
    return new Map([[`${set}.csv`, readText(shipped, `${TASK_SETS}/${set}.csv`) ?? ""]]);
  const names = [...demos, ...sets.map((name) => `${name}.csv`)];
  const meant = nearest(demo, [...names, ...sets]);
  throw new LoadError(
    `${wanted}: there is no such demo. ${meant === null ? `There are: ${names.join(", ")}` : `Did you mean ${meant}?`}`,
  );
}

/** Most demos need a variant for an argument, and list the faulty one first. */
export function firstVariantOf(text: string): string {
  return /\bvariants: \{\s*"?([\w-]+)/.exec(text)?.[1] ?? "";
}
