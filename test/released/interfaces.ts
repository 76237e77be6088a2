// Describes the three versioned interfaces as lists of small facts, so that an addition changes none of the old ones.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync } from "oxc-parser";
import { descendants, findDeclaration } from "../../tools/grade/edits/syntax.ts";
import { root } from "../support/machine.ts";

function parsed(path) {
  const text = readFileSync(join(root, path), "utf8");
  return { text, program: parseSync(path, text).program };
}

/** A fact for each member of a union and each field of an object. */
function factsOf(text, label, type) {
  if (type.type === "TSUnionType") return type.types.flatMap((member) => factsOf(text, label, member));
  const fields = type.members ?? (type.type === "TSInterfaceBody" ? type.body : undefined);
  if (fields === undefined) return [`${label}: ${text.slice(type.start, type.end).replace(/\s+/g, " ")}`];
  return fields.flatMap(({ key, typeAnnotation }) =>
    factsOf(text, `${label}.${key.name}`, typeAnnotation.typeAnnotation),
  );
}

function declared({ text, program }) {
  return program.body
    .filter(({ type }) => type === "ExportNamedDeclaration")
    .flatMap(({ declaration: node, specifiers }) => {
      if (node === null) return specifiers.map(({ exported }) => [exported.name, ["exported"]]);
      const id = node.id ?? node.declarations[0].id;
      const type =
        node.returnType?.typeAnnotation ??
        node.body ??
        node.typeAnnotation ??
        id.typeAnnotation.typeAnnotation;
      const parameters = (node.params ?? []).flatMap(({ typeAnnotation }, index) =>
        factsOf(text, index + 1, typeAnnotation.typeAnnotation),
      );
      return [[id.name, [...parameters, ...factsOf(text, "is", type)]]];
    });
}

function systemCalls() {
  const table = findDeclaration(parsed("kernel/syscalls.ts"), "table").declarations[0].init;
  return table.properties.map(({ key, value }) => [
    key.name,
    [`takes ${value.arguments[0].elements.length}`],
  ]);
}

function traceEvents() {
  const source = parsed("base/trace/events.ts");
  return [...descendants(findDeclaration(source, "TraceEvent"))]
    .filter(({ type }) => type === "TSTypeLiteral")
    .map((event) => {
      const [kind, ...facts] = factsOf(source.text, "", event);
      return [/"(.*)"/.exec(kind)[1], facts];
    });
}

export function describeInterfaces() {
  return {
    hardware: Object.fromEntries(declared(parsed("tools/machine/interface/hardware.d.ts"))),
    cpu: Object.fromEntries(declared(parsed("tools/machine/interface/cpu.d.ts"))),
    systemCalls: Object.fromEntries(systemCalls()),
    trace: Object.fromEntries(traceEvents()),
  };
}
