// Lists the demonstrations by topic.
import { main } from "../common/command.ts";
import { DEMOS } from "../common/demos.ts";
import { writeLines } from "../common/input.ts";
import { topicLines } from "../common/topics.ts";

main({ name: "demos", summary: "Lists the demonstrations and experiments by topic." }, () => {
  writeLines([
    ...topicLines(DEMOS),
    "Type a name to see its variants, then run one:  bank bare",
    "Draw its threads' timeline:                     trace bank bare",
    "Read it:                                        cat /src/userland/demos/bank.ts",
    "Search every schedule, from the host's shell:   sojourn check bank -- bare",
    "Change it, from the host's shell:               sojourn copy bank",
  ]);
  return 0;
});
