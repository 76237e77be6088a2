// Objects and collections.
import "./symbol.ts";
import "./object.ts";
import "./array.ts";
import "./collections.ts";
