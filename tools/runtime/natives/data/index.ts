// The natives for objects and collections. A group named after a prototype is installed on it whole.
import { arrayPrototype, arrays } from "./arrays.ts";
import { binary, bufferPrototype, typedPrototype, viewPrototype } from "./binary.ts";
import { mapPrototype, setPrototype, tables, weakMapPrototype, weakSetPrototype } from "./collections.ts";
import { objectPrototype, objectStatics, objects, symbolPrototype, symbols } from "./objects.ts";

export const DATA_NATIVES = {
  objects,
  objectStatics,
  objectPrototype,
  symbols,
  symbolPrototype,
  arrays,
  arrayPrototype,
  tables,
  mapPrototype,
  setPrototype,
  weakMapPrototype,
  weakSetPrototype,
  binary,
  typedPrototype,
  bufferPrototype,
  viewPrototype,
};
