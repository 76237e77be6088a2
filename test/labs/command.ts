// The built command, and the small lab that the manual has an instructor write.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root } from "../support/machine.ts";
import { edited } from "./solving.ts";

export const COMMAND = join(root, "dist/sojourn.cjs");

export function sojourn(cwd, words, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...words], { cwd, encoding: "utf8", input: "", ...options });
}

/** Runs a command as the grader printed it. */
export function pasted(cwd, line) {
  const script = `sojourn() { "${process.execPath}" "${COMMAND}" "$@"; }; ${line}`;
  return spawnSync("bash", ["--norc", "-c", script], { cwd, encoding: "utf8", input: "" });
}

function blocksOf(page, heading) {
  const text = readFileSync(join(root, page), "utf8").split(`\n## ${heading}\n`)[1];
  return text.split(/^```\w*\n/m).filter((_, index) => index % 2 === 1);
}

const [handler, imports, line, wrapper, utility, session] = blocksOf("docs/labs.md", "Adding a system call");
export const TUTORIAL_SESSION = session;

/** Follows the steps of docs/labs.md. */
export function withThreadName(work) {
  return edited(
    work,
    `=== kernel/lifecycle.ts: append\n${handler}=== kernel/syscalls.ts: import\n${imports}` +
      `=== kernel/syscalls.ts: after table.gettid\n${line}=== userland/lib/extensions.ts: write\n${wrapper}` +
      `=== userland/bin/whois.ts: write\n${utility}`,
  );
}

const [manifest, program, starter, handout] = blocksOf("docs/teaching.md", "A lab of your own");
export const OWN_TEST = JSON.parse(manifest).tests[0];

/** The lab of docs/teaching.md. `changes` go into its manifest. */
export function ownLab(changes = {}, files = {}) {
  return folderWith({
    "lab.json": JSON.stringify({ ...JSON.parse(manifest), ...changes }),
    "tests/names.ts": program,
    "starter.edits": starter,
    "handout.md": handout,
    ...files,
  });
}

/** That lab, with a hidden test of 5 points that the starter passes. */
export function labWithHiddenTest() {
  const hidden = { name: "secret", title: "it boots", points: 5, program: "hidden/secret.ts", cores: [1] };
  return ownLab(
    { tests: [OWN_TEST, hidden] },
    { "hidden/secret.ts": "export function secret() { /* TOP SECRET */ }" },
  );
}
