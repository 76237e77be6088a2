// The kernels whose system calls the checker knows the meaning of. Any other is searched as it stands.
import type { Program } from "../../loader/loader.ts";
import { Hash } from "../state/hash.ts";

/**
 * The fingerprint of the shipped kernel. After changing that, see that `spec/calls.ts` still says what its
 * calls do, run the soundness tests, and renew this.
 */
export const SHIPPED_KERNEL = "9bc7c760a9deb9ff";
/** The kernel of the first release, of which users have copies. It lacks the newer calls. */
export const FIRST_KERNEL = "a9a5c13f3dfe8a7f";

export function hashOf(texts: readonly string[]): string {
  const hash = new Hash();
  for (const text of texts)
    for (let index = 0; index < text.length; index++) hash.add(text.charCodeAt(index));
  return [hash.low, hash.high].map((lane) => (lane >>> 0).toString(16)).join("");
}

const fingerprints = new WeakMap<object, string>();

/** Covers all that every module was compiled to. Comments, layout, types and the names of locals do not count. */
export function fingerprintOf(kernel: Program): string {
  return hashOf(
    kernel.map(({ compiled, dependencies }) => {
      const { routines, bindings, exports, starExports } = compiled;
      const linkage = JSON.stringify([bindings, exports, starExports], (key, value) =>
        key === "line" || key === "column" ? undefined : value,
      );
      const code =
        fingerprints.get(compiled) ?? hashOf([linkage, ...routines.map(({ code }) => withoutSource(code))]);
      fingerprints.set(compiled, code);
      return code + dependencies.map((module) => kernel.indexOf(module as Program[number])).join();
    }),
  );
}

/** A private member's key ends in a hash of its file's text, and a declaration tells reports its name. */
function withoutSource(code: string): string {
  return code.replace(/("#[\w$]+) [^"]*"/g, '$1"').replace(/(\.named\?\.\([^,]*),"[^"]*"/g, "$1");
}
