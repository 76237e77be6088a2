// Prints the first lines of its input, and reads no further.
import { readLine } from "sojourn";
import { runExcerpt } from "../common/excerpt.ts";
import { writeLines } from "../common/input.ts";

runExcerpt("head", "first", (descriptor, count) => {
  for (let left = count; left > 0; left--) {
    const line = readLine(descriptor);
    if (line === null) return;
    writeLines([line]);
  }
});
