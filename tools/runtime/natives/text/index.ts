// The native groups for text, numbers, dates and printing.
import { consoles } from "./console.ts";
import { dates } from "./dates.ts";
import { json } from "./json.ts";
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
import { printing } from "./printing.ts";
import { patterns } from "./regexp/index.ts";
import { replacing } from "./replacing.ts";
import { stringMethods, stringStatics, strings, uriGlobals } from "./strings.ts";

export const TEXT_NATIVES = {
  bigIntMethods,
  bigIntStatics,
  booleanMethods,
  consoles,
  dates,
  json,
  locale,
  math,
  numberGlobals,
  numberMethods,
  numberStatics,
  patterns,
  primitives,
  printing,
  replacing,
  stringMethods,
  stringStatics,
  strings,
  uriGlobals,
};
