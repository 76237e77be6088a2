// Succeeds.
import { main } from "../common/command.ts";

main({ name: "true", operands: "[IGNORED]...", summary: "Does nothing, with status 0." }, () => 0);
