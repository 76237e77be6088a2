// Fails.
import { main } from "../common/command.ts";

main({ name: "false", operands: "[IGNORED]...", summary: "Does nothing, with status 1." }, () => 1);
