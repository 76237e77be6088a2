// Stands in for the package "oxc-parser" in a browser: the same version of it, in WebAssembly.
import { instantiate } from "@oxc-parser/binding-wasm32-wasip1/workerd";
import { wrap } from "oxc-parser/src-js/wrap.js";

export { default as visitorKeys } from "oxc-parser/src-js/generated/visit/keys";

let binding: Awaited<ReturnType<typeof instantiate>> | undefined;

/** Something was not compiled ahead of time, and the parser has yet to arrive. */
export class ParserNeeded extends Error {}

export async function startParser(wasm: Uint8Array<ArrayBuffer>): Promise<void> {
  binding ??= await instantiate(WebAssembly.compile(wasm));
}

export function parseSync(...question: Parameters<NonNullable<typeof binding>["parseSync"]>): unknown {
  if (binding === undefined) throw new ParserNeeded();
  return wrap(binding.parseSync(...question));
}
