// Lists what a module imports and exports, for the linker.
import type { ImportDeclaration, ImportDeclarationSpecifier, Node, Program, StringLiteral } from "oxc-parser";
import type { Binding, CompiledModule, Dependency, Import } from "../runtime/artifact.ts";
import type { Variable } from "./scopes.ts";
import type { Source } from "./source.ts";
import { declaredNames, exportName, isErased, withoutExport } from "./syntax.ts";

function importedName(specifier: ImportDeclarationSpecifier): string {
  if (specifier.type === "ImportSpecifier") return exportName(specifier.imported);
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
}

function importsType(node: ImportDeclaration, specifier: ImportDeclarationSpecifier): boolean {
  return node.importKind === "type" || ("importKind" in specifier && specifier.importKind === "type");
}

function erasedNames(statement: Node): string[] {
  if (statement.type === "ExportDefaultDeclaration") return ["default"];
  const node = withoutExport(statement);
  return "id" in node && node.id?.type === "Identifier" ? [node.id.name] : declaredNames(statement);
}

/** The names that a statement gives to types. */
function typeNames(statement: Node): string[] {
  if (statement.type !== "ImportDeclaration") return isErased(statement) ? erasedNames(statement) : [];
  return statement.specifiers
    .filter((specifier) => importsType(statement, specifier))
    .map(({ local }) => local.name);
}

/** Marks `export default Shape` as erased if `Shape` is only a type. The syntax alone does not tell. */
export function eraseDefaultType({ body }: Program): void {
  const exported = body.find((node) => node.type === "ExportDefaultDeclaration")?.declaration;
  if (exported?.type !== "Identifier" || !body.flatMap(typeNames).includes(exported.name)) return;
  const values = body.filter((node) => !isErased(node)).flatMap(declaredNames);
  if (!values.includes(exported.name)) Object.assign(exported, { declare: true });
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
  const typeImports = new Map<string, number>();
  const localExports: [exported: string, local: string][] = [];
  const exports = new Map<string, number | Import | null>();
  const starExports: number[] = [];
  let exportsUnknownTypes = false;
  for (const node of program.body) {
    if (node.type === "ImportDeclaration") {
      if (node.specifiers.length === 0 && node.importKind !== "type") depend(node.source);
      for (const specifier of node.specifiers) {
        if (importsType(node, specifier)) typeImports.set(specifier.local.name, specifier.start);
        else imports.set(specifier.local.name, take(node.source, importedName(specifier), specifier));
      }
    } else if (node.type === "ExportAllDeclaration") {
      if (node.exportKind === "type") exportsUnknownTypes = true;
      else if (node.exported) exports.set(exportName(node.exported), take(node.source, "*", node));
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
  for (const { name, kind } of linked) {
    const offset = typeImports.get(name);
    if (kind === "import" && offset !== undefined) {
      source.refuse(offset, `${name} is imported as a type, but is used as a value: leave out "type"`);
    }
  }
  const bindings = linked.map(
    ({ name, reassigned }): Binding => imports.get(name) ?? { variable: name, mutable: reassigned },
  );
  const unusedImports = [...imports].filter(([name]) => !names.includes(name)).map(([, origin]) => origin);
  return { dependencies, bindings, unusedImports, exports: [...exports], starExports, exportsUnknownTypes };
}
