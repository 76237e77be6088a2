// Saved runs and counterexamples of the first release still view, and replay step for step.
import { expect, test } from "vitest";
import { parseSavedRun } from "../../tools/saved/format.ts";
import { plainText } from "../../tools/saved/plain-text.ts";
import { debugSaved } from "../debug/sitting.ts";
import { sojourn } from "../labs/command.ts";
import { folderWith } from "../support/machine.ts";
import { release } from "./release.ts";

const ENDINGS = {
  "a run": /héllo noté 0.4452993948472316 6 1,2,3 Map\(1\) \{ 1 => 'aa' \} 1.4142135623730951/,
  "a run under tso": /^1 0$/m,
  "a run of Pathfinder": /resets: 1/,
  "a piped shell with an overlay": /hello 4.*noté/s,
  "a session at a terminal": /going.*finished/s,
  "a failed assertion": /AssertionError: a deposit was lost/,
  "a race": /data race: thread 2 reads balance/,
  "a deadlock": /waits for mutex "a", held by main/,
  "a livelock": /livelock: thread 2 can run for ever/,
  starvation: /starv/i,
  "a choice and a spurious wake-up": /AssertionError: woke too soon/,
  "a counterexample under a policy": /waits for mutex "a", held by main/,
  "a counterexample in the kernel": /AssertionError: a deposit was lost/,
  "a counterexample under tso": /AssertionError: both read 0/,
  "a counterexample on an edited kernel": /waits for semaphore (#1|"ready") .*main.ts:3/,
};

test.each(Object.keys(release.saved))("%s replays to the same end", (name) => {
  const { file, replay } = release.saved[name];
  expect(plainText(replay)).toMatch(ENDINGS[name]);
  const ask = debugSaved(parseSavedRun(file, "run.json"));
  expect(ask()).toMatch(/^The run repeats exactly/);
  expect(plainText(ask("continue"))).toMatch(ENDINGS[name]);
});

test.each([
  ["a run of Pathfinder", /bc_dist.*inversion/s],
  ["a session at a terminal", /\bsh\b.*spin/s],
  ["a deadlock", /deadlock.*holds "?a/is],
])("%s views", (name, picture) => {
  const { file, view } = release.saved[name];
  expect(view).toMatch(picture);
  expect(sojourn(folderWith({ "run.json": file }), ["view", "run.json"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(picture),
  });
});
