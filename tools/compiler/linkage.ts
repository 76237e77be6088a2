// Lists what a module imports and exports, for the linker.
import type { ImportDeclaration, ImportDeclarationSpecifier, Node, Program, StringLiteral } from "oxc-parser";
import type { Binding, CompiledModule, Dependency, Import } from "./artifact.ts";
import type { Variable } from "./scopes.ts";
import type { Source } from "./source.ts";
import { declaredNames, exportName, isErased, withoutExport } from "./syntax.ts";

function importedName(specifier: ImportDeclarationSpecifier): string {
  if (specifier.type === "ImportSpecifier") return exportName(specifier.imported);
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
}

function valueSpecifiers(node: ImportDeclaration): ImportDeclarationSpecifier[] {
  if (node.importKind === "type") return [];
  return node.specifiers.filter(
    (specifier) => !("importKind" in specifier && specifier.importKind === "type"),
  );
}

function erasedNames(statement: Node): string[] {
  if (statement.type === "ExportDefaultDeclaration") return ["default"];
  const node = withoutExport(statement);
  return "id" in node && node.id?.type === "Identifier" ? [node.id.name] : declaredNames(statement);
}

/** `linked` lists the variables whose boxes the linker supplies, in the order of the module's captures. */
export function describeLinkage(
  source: Source,
  program: Program,
  linked: readonly Variable[],
): Omit<CompiledModule, "routines"> {
  const dependencies: Dependency[] = [];
  const depend = ({ value, start }: StringLiteral): number => {
    const known = dependencies.findIndex(({ specifier }) => specifier === value);
    return known >= 0 ? known : dependencies.push({ specifier: value, ...source.position(start) }) - 1;
  };
  const take = (from: StringLiteral, name: string, node: Node): Import => {
    return { dependency: depend(from), name, ...source.position(node.start) };
  };

  const imports = new Map<string, Import>();
  const localExports: [exported: string, local: string][] = [];
  const exports = new Map<string, number | Import | null>();
  const starExports: number[] = [];
  for (const node of program.body) {
    if (node.type === "ImportDeclaration") {
      if (node.specifiers.length === 0 && node.importKind !== "type") depend(node.source);
      for (const specifier of valueSpecifiers(node)) {
        imports.set(specifier.local.name, take(node.source, importedName(specifier), specifier));
      }
    } else if (node.type === "ExportAllDeclaration" && node.exportKind !== "type") {
      if (node.exported) exports.set(exportName(node.exported), take(node.source, "*", node));
      else starExports.push(depend(node.source));
    } else if (node.type === "ExportNamedDeclaration" && node.declaration === null) {
      for (const specifier of node.specifiers) {
        const [exported, local] = [exportName(specifier.exported), exportName(specifier.local)];
        if (node.exportKind === "type" || specifier.exportKind === "type") localExports.push([exported, ""]);
        else if (node.source) exports.set(exported, take(node.source, local, specifier));
        else localExports.push([exported, local]);
      }
    } else if (node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration") {
      for (const local of isErased(node) ? erasedNames(node) : declaredNames(node)) {
        localExports.push([node.type === "ExportDefaultDeclaration" ? "default" : local, local]);
      }
    }
  }

  const names = linked.map(({ name }) => name);
  for (const [exported, local] of localExports) {
    // A type and a value may share a name, and then the value wins.
    const origin =
      imports.get(local) ?? (names.includes(local) ? names.indexOf(local) : exports.get(exported));
    exports.set(exported, origin ?? null);
  }
  const bindings = linked.map(
    ({ name, reassigned }): Binding => imports.get(name) ?? { variable: name, mutable: reassigned },
  );
  const unusedImports = [...imports].filter(([name]) => !names.includes(name)).map(([, origin]) => origin);
  return { dependencies, bindings, unusedImports, exports: [...exports], starExports };
}
