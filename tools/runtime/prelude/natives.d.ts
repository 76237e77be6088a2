// The "sojourn:natives" module, which only the prelude may import.
import type { Exposed } from "../natives/define.ts";
import type { NATIVES } from "../natives/index.ts";

type Group<Name extends keyof typeof NATIVES> = Exposed<(typeof NATIVES)[Name]>;

export const language: Group<"language">;

// Objects and collections.
export const objects: Group<"objects">;
export const objectStatics: Group<"objectStatics">;
export const objectPrototype: Group<"objectPrototype">;
export const symbols: Group<"symbols">;
export const symbolPrototype: Group<"symbolPrototype">;
export const arrays: Group<"arrays">;
export const arrayPrototype: Group<"arrayPrototype">;
export const tables: Group<"tables">;
export const mapPrototype: Group<"mapPrototype">;
export const setPrototype: Group<"setPrototype">;
export const weakMapPrototype: Group<"weakMapPrototype">;
export const weakSetPrototype: Group<"weakSetPrototype">;
export const binary: Group<"binary">;
export const typedPrototype: Group<"typedPrototype">;
export const bufferPrototype: Group<"bufferPrototype">;
export const viewPrototype: Group<"viewPrototype">;

// Text and numbers.
export const bigIntMethods: Group<"bigIntMethods">;
export const bigIntStatics: Group<"bigIntStatics">;
export const booleanMethods: Group<"booleanMethods">;
export const consoles: Group<"consoles">;
export const dates: Group<"dates">;
export const json: Group<"json">;
export const locale: Group<"locale">;
export const math: Group<"math">;
export const numberGlobals: Group<"numberGlobals">;
export const numberMethods: Group<"numberMethods">;
export const numberStatics: Group<"numberStatics">;
export const patterns: Group<"patterns">;
export const primitives: Group<"primitives">;
export const printing: Group<"printing">;
export const replacing: Group<"replacing">;
export const stringMethods: Group<"stringMethods">;
export const stringStatics: Group<"stringStatics">;
export const strings: Group<"strings">;
export const uriGlobals: Group<"uriGlobals">;
