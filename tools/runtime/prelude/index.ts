// The prelude: the built-ins that are guest code. It runs once, in this order, and is then frozen.
import "./conversions.ts";
import "./errors.ts";
import "./iteration.ts";
import "./generators.ts";
import "./functions.ts";
import "./data/index.ts";
import "./text/index.ts";
