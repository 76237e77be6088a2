// Libraries that are evaluated on first use. Together they would add over 20 ms to every boot.

/** The bundler replaces each use with a call that evaluates the bundled module, so a browser needs none. */
declare function require<Module>(path: string): Module;

export function parserLibrary(): Pick<typeof import("@eslint-community/regexpp"), "RegExpParser"> {
  return require("./parser.mjs");
}

export function inspectorLibrary(): Pick<typeof import("node-inspect-extracted"), "inspect"> {
  return require("./inspector.mjs");
}
