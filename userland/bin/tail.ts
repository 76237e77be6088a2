// Prints the last lines of its input, and keeps no more than those in memory.
import { runExcerpt } from "../common/excerpt.ts";
import { lineBatchesOf, writeLines } from "../common/input.ts";

runExcerpt("tail", "last", (descriptor, count) => {
  const kept: string[] = [];
  for (const lines of lineBatchesOf(descriptor)) {
    kept.push(...lines);
    kept.splice(0, kept.length - count);
  }
  writeLines(kept);
});
