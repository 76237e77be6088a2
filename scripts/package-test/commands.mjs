// What a student and an instructor do with an installed `sojourn`.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WebSocket } from "ws";
import { root } from "../root.mjs";
import { PATIENCE_MS, run, STUDENT } from "./processes.mjs";

const TILL = `import { assert, spawn } from "sojourn";
let balance = 0;
for (const teller of [1, 2].map(() => spawn(() => balance++))) teller.join();
assert(balance === 2, "a deposit was lost");
`;

/** The installed package must write the very site that the tests have tried. */
function checkSite(sojourn, cwd) {
  sojourn("site pages");
  run(process.execPath, [join(root, "dist/sojourn.cjs"), "site", "expected"], { cwd });
  const [written, expected] = ["pages", "expected"].map((folder) => readdirSync(join(cwd, folder)));
  assert.ok(written.includes("index.html"));
  assert.deepEqual(written, expected);
}

export function checkCommands(command, cwd) {
  const sojourn = (words, options) => run(command, words.split(" "), { cwd, ...STUDENT, ...options });
  writeFileSync(join(cwd, "till.ts"), TILL);
  assert.equal(run(command, [], { cwd, ...STUDENT, input: "./till.ts && echo booted\n" }), "booted\n");
  assert.match(sojourn("run pathfinder"), /Priority inversion/);
  assert.match(
    sojourn("check till.ts --no-races --save lost.json", { status: 1 }),
    /till.ts:4: a deposit was lost/,
  );
  assert.match(sojourn("debug lost.json", { input: "continue\n" }), /a deposit was lost/);
  sojourn("view lost.json --html lost.html");
  assert.match(readFileSync(join(cwd, "lost.html"), "utf8"), /<script.*a deposit was lost/s);

  assert.match(sojourn("lab list"), /syscall.*futex/s);
  sojourn("lab start syscall mine");
  const [{ tests }] = JSON.parse(sojourn("lab grade mine --json", { status: 1 })).submissions;
  assert.ok(tests.length > 0);
  assert.doesNotMatch(JSON.stringify(tests), /emulator crashed/);
  assert.match(sojourn("typecheck till.ts"), /No type errors/);
  sojourn("lab start ferry dock");
  writeFileSync(join(cwd, "late.ts"), "export class Dock { load(): number {} }");
  assert.match(sojourn("lab grade late.ts --lab ferry", { status: 1 }), /^Type errors.*0\/100 in ferry/s);
  sojourn("lab export syscall course");
  assert.ok(statSync(join(cwd, "course/autograder.zip")).size > 0);
  checkSite(sojourn, cwd);
}

export function checkWebIsRefused(command, cwd) {
  assert.match(run(command, ["web"], { cwd, ...STUDENT, status: 2 }), /needs node-pty/);
}

/** Fetches the page, and boots a machine as a tab would. */
export async function checkWeb(command, cwd) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const server = spawn(command, ["web"], { cwd, ...STUDENT, stdio: ["ignore", "pipe", "inherit"] });
  try {
    const [greeting] = await Promise.race([once(server.stdout, "data", { signal }), once(server, "exit")]);
    assert.match(String(greeting), /http:/);
    const address = new URL(/http:\S+/.exec(greeting)[0]);
    assert.match(await (await fetch(address)).text(), /xterm/);
    const socket = new WebSocket(address, { origin: address.origin });
    await once(socket, "open", { signal });
    socket.send(JSON.stringify({ kind: "resize", columns: 80, rows: 24 }));
    let screen = "";
    for await (const [data, isOutput] of on(socket, "message", { signal })) {
      if (isOutput) screen += data;
      else assert.notEqual(JSON.parse(data).kind, "ended", `${screen}${data}`);
      if (screen.includes("$ ")) break;
    }
    socket.terminate();
  } finally {
    server.kill();
  }
}
