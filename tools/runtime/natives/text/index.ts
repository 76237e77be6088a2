// The native groups for text, numbers, dates and printing.
import { locale } from "./locale.ts";
import { math } from "./math.ts";
import {
  bigIntMethods,
  bigIntStatics,
  booleanMethods,
  numberGlobals,
  numberMethods,
  numberStatics,
  primitives,
} from "./numbers.ts";
import { replacing } from "./replacing.ts";
import { stringMethods, stringStatics, strings, uriGlobals } from "./strings.ts";

export const TEXT_NATIVES = {
  bigIntMethods,
  bigIntStatics,
  booleanMethods,
  locale,
  math,
  numberGlobals,
  numberMethods,
  numberStatics,
  primitives,
  replacing,
  stringMethods,
  stringStatics,
  strings,
  uriGlobals,
};
