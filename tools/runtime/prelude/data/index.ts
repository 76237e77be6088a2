// Objects and collections.
import "./symbol.ts";
import "./object.ts";
import "./array.ts";
import "./collections.ts";
import "./sets.ts";
import "./iterators.ts";
import "./binary.ts";
import "./reflect.ts";
import "./clone.ts";
