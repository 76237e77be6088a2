// Two files of the parser's package that come without types.

declare module "oxc-parser/src-js/wrap.js" {
  /** Turns the raw result into the one that the package's own `parseSync` gives. */
  export function wrap(result: unknown): unknown;
}

declare module "oxc-parser/src-js/generated/visit/keys" {
  const keys: Record<string, string[]>;
  export default keys;
}
