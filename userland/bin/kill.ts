// Ends processes.
import { main } from "../common/command.ts";
import { KILL, killAll } from "../common/ending.ts";

main(KILL, ({ operands }) => killAll(operands));
