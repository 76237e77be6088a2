// The one table of native built-ins, in groups. The prelude imports it from "sojourn:natives".
import { DATA_NATIVES } from "./data/index.ts";
import { language } from "./language.ts";
import { TEXT_NATIVES } from "./text/index.ts";

export const NATIVES = { language, ...DATA_NATIVES, ...TEXT_NATIVES };
