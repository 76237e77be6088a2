// irq: what interrupt handlers do to each other, and to threads. It only sets the devices going. All that it
// prints is read from the kernel's trace, so changing a line with `interrupts` changes the story.
import { exit, STDOUT, write } from "sojourn";
import { reportFailure } from "../common/command.ts";
import { chooseVariant } from "../common/variants.ts";
import { inversion } from "./irq/inversion.ts";
import { nesting } from "./irq/nesting.ts";

const { variant } = chooseVariant({
  name: "irq",
  summary: "Shows how interrupt handlers nest, and how they can make the most urgent thread late.",
  variants: {
    nesting: "an urgent line cuts into a slow handler, and a masked one waits",
    inversion: "a lowly device's handler delays an urgent thread, and the cure",
  },
  notes: "Try: interrupts radio --priority 9; irq nesting",
});

try {
  const blocks = variant === "nesting" ? nesting() : inversion();
  write(STDOUT, blocks.map((lines) => `${lines.join("\n")}\n`).join("\n"));
} catch (error) {
  exit(reportFailure("irq", error));
}
