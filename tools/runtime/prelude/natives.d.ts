// The "sojourn:natives" module, which only the prelude may import.
import type { Exposed } from "../natives/define.ts";
import type { NATIVES } from "../natives/index.ts";

type Group<Name extends keyof typeof NATIVES> = Exposed<(typeof NATIVES)[Name]>;

export const language: Group<"language">;

// Objects and collections.

// Text and numbers.
