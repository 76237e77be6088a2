// Clears the screen.
import { STDOUT, terminal, write } from "sojourn";
import { CLEAR_SCREEN } from "../common/colour.ts";
import { main } from "../common/command.ts";

main({ name: "clear", summary: "Clears the screen, if there is one." }, () => {
  if (terminal(STDOUT) !== null) write(STDOUT, CLEAR_SCREEN);
  return 0;
});
