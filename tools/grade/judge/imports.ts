// What a homework may import. Without limits it could hand in the library's own lock, or reach into the test.
import { errorAt } from "../../loader/errors.ts";
import type { SourceModule } from "../../loader/loader.ts";

/** `allowed` lists the names that it may take from "sojourn". Throws a `LoadError` at the first other import. */
export function checkImports({ file, compiled }: SourceModule, allowed: readonly string[] | undefined): void {
  const { dependencies, bindings, unusedImports, exports, starExports } = compiled;
  const modules = allowed === undefined ? ["sojourn", "sojourn:cpu"] : ["sojourn"];
  const offer =
    allowed === undefined
      ? 'from "sojourn" and "sojourn:cpu"'
      : allowed.length === 0
        ? "types"
        : `${allowed.join(", ")} from "sojourn", and types with "import type"`;
  const stranger = dependencies.find(({ specifier }) => !modules.includes(specifier));
  if (stranger)
    throw errorAt(
      file,
      stranger,
      `this homework may not import "${stranger.specifier}". It may import only ${offer}`,
    );
  if (allowed === undefined) return;

  const stray = [
    ...bindings.filter((binding) => "dependency" in binding),
    ...unusedImports,
    ...exports.flatMap(([, origin]) => (origin !== null && typeof origin === "object" ? [origin] : [])),
    ...starExports.map((index) => ({ ...dependencies[index], name: "*" })),
  ].find(({ name }) => !allowed.includes(name));
  if (stray === undefined) return;
  const what = stray.name === "*" ? "the whole module" : stray.name;
  throw errorAt(file, stray, `this homework may not import ${what}. It may import only ${offer}`);
}
