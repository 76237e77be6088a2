// Turns the machine off.
import { main } from "../common/command.ts";
import { POWEROFF, powerOffWith } from "../common/ending.ts";

main(POWEROFF, ({ operands }) => powerOffWith(operands));
