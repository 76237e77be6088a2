// Symbol. Of the well-known symbols it has only those that the language honours, and `dispose`.
import { language, symbolPrototype, symbols } from "sojourn:natives";
import { ITERATOR } from "../iteration.ts";
import { installConstants, installTag, TO_STRING_TAG } from "./shared.ts";

const { Symbol } = symbols;
const toPrimitive = language.wellKnownSymbol("toPrimitive");

const prototype = {};
language.installMembers(prototype, symbolPrototype);
language.installMembers(prototype, { constructor: Symbol, [toPrimitive]: symbolPrototype.valueOf });
installTag(prototype, "Symbol");
language.installPrototype("Symbol", prototype);

language.installMembers(Symbol, { for: symbols.for, keyFor: symbols.keyFor });
installConstants(Symbol, {
  prototype,
  iterator: ITERATOR,
  toPrimitive,
  toStringTag: TO_STRING_TAG,
  hasInstance: language.wellKnownSymbol("hasInstance"),
  // Hosts differ on this one, and the language does nothing with it.
  dispose: Symbol("Symbol.dispose"),
});
language.installGlobals({ Symbol });
