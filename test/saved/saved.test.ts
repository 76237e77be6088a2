// Saved runs, from the command that writes one to those that open it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LoadError } from "../../tools/loader/errors.ts";
import { parseSavedRun } from "../../tools/saved/format.ts";
import { plainText } from "../../tools/saved/plain-text.ts";
import { drawRecording } from "../../tools/view/terminal.ts";
import { BANK, debugSaved } from "../debug/sitting.ts";
import { program } from "../kernel/programs.ts";
import { release } from "../released/release.ts";
import { folderWith, root } from "../support/machine.ts";
import { BOOT, control, PROMPT, Session } from "../support/terminal.ts";

function sojourn(cwd, words, input = "") {
  return spawnSync(process.execPath, [join(root, "dist/sojourn.cjs"), ...words.split(" ")], {
    cwd,
    input,
    encoding: "utf8",
  });
}

function savedIn(folder) {
  return parseSavedRun(readFileSync(join(folder, "run.json"), "utf8"), "run.json");
}

const FIRST_VERSION = release.bank;

test("a counterexample goes from check to debug, and reaches the same failure without its source", () => {
  const folder = folderWith({ "main.ts": BANK });
  const checked = sojourn(folder, "check main.ts --no-races --save run.json");
  expect(checked.status).toBe(1);
  rmSync(join(folder, "main.ts"));
  expect(sojourn(folder, "view run.json").stdout).toContain(checked.stdout);
  const { status, stdout } = sojourn(
    folder,
    "debug run.json",
    "continue\nwatch balance\r\nreverse-continue\n",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^The run repeats exactly.*AssertionError: a deposit was lost.*main.ts:14.*Old value = (5|10)\nNew value = (10|5)\n(ann|bob), in deposit/s,
  );
});

test.each([
  ["race", "check main.ts", BANK, /ends here. A data race/],
  ["deadlock", "check main.ts --sched rr --cores 1", program("spawn(() => park());"), /Deadlock.*parked/s],
  [
    "livelock",
    "check main.ts --memory tso",
    program("const on = new Atomic(0); spawn(() => { while (!on.load()); });"),
    /ends here. A livelock/,
  ],
])("so does a %s", (_, command, source, ending) => {
  const folder = folderWith({ "main.ts": source });
  sojourn(folder, `${command} --save run.json`);
  const ask = debugSaved(savedIn(folder));
  expect(ask()).toMatch(/^The run repeats exactly/);
  expect(ask("continue")).toMatch(ending);
});

test("a counterexample's steps have the report's numbers", () => {
  const folder = folderWith({ "main.ts": BANK });
  const report = sojourn(folder, "check main.ts --no-races --full --save run.json").stdout;
  const writes = [...report.matchAll(/^ *(\d+) .*balance ← (\d+)/gm)].map(([, step, value]) => [value, step]);
  expect(writes).toHaveLength(2);
  const ask = debugSaved(savedIn(folder));
  ask("continue", "watch balance");
  const stopsAt = () =>
    /New value = (\d+)\n.*\(step (\d+) of the report/.exec(ask("reverse-continue"))?.slice(1);
  expect([stopsAt(), stopsAt()].reverse()).toEqual(writes);
});

test("a counterexample's locks have the report's names, and its threads no cores", () => {
  const source = program(`const forks = [new Mutex(), new Mutex()];
    for (const seat of [0, 1]) spawn(() => { forks[seat].lock(); forks[1 - seat].lock(); forks.forEach((fork) => fork.unlock()); });`);
  const folder = folderWith({ "main.ts": source });
  expect(sojourn(folder, "check main.ts --save run.json").stdout).toContain("forks[1]");
  const ask = debugSaved(savedIn(folder));
  expect(ask("continue")).toMatch(/waits for mutex "forks\[\d\]"/);
  expect(ask("locks")).toMatch(/mutex "forks\[\d\]" +thread \d/);
  expect(ask("threads") + ask("cores")).not.toMatch(/core \d|^\W+\d+ +running/m);
});

test("a run is saved with its input and the files that it read, and every form of it is written", () => {
  const folder = folderWith({
    "main.ts": `${program(`print(readLine(), readFile("note.txt"), twice(Math.random()));`)} import { twice } from "./twice";`,
    "twice.ts": "export const twice = (value) => 2 * value;",
    "note.txt": "noté",
  });
  const { stdout } = sojourn(folder, "run main.ts --seed 7 --save run.json --trace trace.json", "héllo\n");
  expect(stdout).toMatch(/^héllo noté/);
  expect(sojourn(folder, "view run.json --svg a.svg --html a.html").status).toBe(0);
  expect(readdirSync(folder).sort().join()).toBe(
    "a.html,a.svg,main.ts,note.txt,run.json,trace.json,twice.ts",
  );
  expect(JSON.parse(readFileSync(join(folder, "trace.json"), "utf8")).traceEvents.length).toBeGreaterThan(3);

  const saved = savedIn(folder);
  const ask = debugSaved(saved);
  expect(ask()).toMatch(/^The run repeats exactly/);
  expect(ask("continue")).toContain(stdout);
  saved.sources.program[0].text += "; sleep(1);";
  expect(debugSaved(saved)()).toMatch(/^The run diverges from the saved one: at event \d+/);
});

test("a sitting at a terminal repeats key for key, though Ctrl-\\ ended it", async () => {
  const session = new Session([...BOOT, "--save", "run.json"], {
    files: { "spin.ts": "console.log('going'); for (;;);" },
  });
  await session.see(PROMPT);
  session.type("./spin.ts\r");
  await session.see("going");
  session.resize(60, 20);
  session.type(`${control("c")}`);
  await session.see(/\^C.*\$ *$/s);
  session.type("echo fin''ished\r");
  await session.see("finished");
  session.type(control("\\"));
  await session.until(() => session.status !== null);
  const ask = debugSaved(savedIn(session.folder));
  expect(ask()).toMatch(/^The run repeats exactly/);
  expect(plainText(ask("continue"))).toMatch(/going.*finished.*The saved run ends here/s);
});

test.each([
  ["SIGINT", "computes", "for (;;);"],
  ["SIGTERM", "waits for input", "print(readLine());"],
  ["SIGHUP", "sleeps", "for (;;) sleep(1000);"],
])("%s saves a run with no terminal that %s", async (signal, _, rest) => {
  const folder = folderWith({ "main.ts": program(`print(readLine());\n${rest}`) });
  const words = [join(root, "dist/sojourn.cjs"), "run", "main.ts", "--save", "run.json", "--max-time", "1e9"];
  const child = spawn(process.execPath, words, { cwd: folder });
  child.stdin.write("going\n");
  await once(child.stdout, "data");
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  const saved = savedIn(folder);
  expect(saved.view).toMatchObject({ text: "going\n", ending: expect.stringMatching(/was stopped/) });
  // How far the others got depends on the host, and may be far.
  if (signal !== "SIGTERM") return;
  const ask = debugSaved(saved);
  expect(ask()).toMatch(/^The run repeats exactly/);
  expect(ask("continue")).toMatch(/^going\nThe saved run ends here.\nmain, in the top level at main.ts:2/);
});

test("a run of the first version opens", () => {
  const saved = parseSavedRun(FIRST_VERSION, "run.json");
  expect(drawRecording(saved.view, { width: 80, colour: false })).toMatch(/ann.*holds till.*bob/s);
  expect(debugSaved(saved)("continue")).toMatch(/balance: 15/);
});

test.each([
  ["cut short", FIRST_VERSION.slice(0, 5000), /is damaged: it is cut short/],
  ["foreign", '{"traceEvents":[]}', /is not a saved run/],
  ["newer", FIRST_VERSION.replace('"version":1', '"version":99'), /newer release/],
  ["wrong inside", FIRST_VERSION.replace('"cores":4', '"cores":400'), /damaged: machine.cores/],
])("a file that is %s is refused", (_, text, message) => {
  const { status, stderr } = sojourn(
    folderWith({ "run.json": text }),
    `${text.length % 2 ? "view" : "debug"} run.json`,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a place that cannot be written is refused before the run, and no program is overwritten", () => {
  const folder = folderWith({ "main.ts": "console.log('ran');" });
  for (const target of ["absent/run.json", "main.ts"])
    expect(sojourn(folder, `run main.ts --save ${target}`)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/cannot be written/),
    });
  writeFileSync(join(folder, "run.json"), "earlier");
  expect(sojourn(folder, "check main.ts --save run.json").stderr).toMatch(/no counterexample/);
  expect(["main.ts", "run.json"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([
    "console.log('ran');",
    "earlier",
  ]);
});

test("whatever is put anywhere in a file, it is refused with a message or can be viewed and debugged", () => {
  const leavesOf = (value, path) =>
    typeof value === "object" && value !== null
      ? [
          path,
          ...Object.keys(value)
            .slice(0, 12)
            .flatMap((key) => leavesOf(value[key], [...path, key])),
        ]
      : [path];
  const paths = leavesOf(JSON.parse(FIRST_VERSION), []).filter(
    (path) => path.length > 0 && (path[0] !== "sources" || path[2] === "0"),
  );
  let opened = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...paths),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.nat(70)),
      (path, value) => {
        const data = JSON.parse(FIRST_VERSION);
        path.slice(0, -1).reduce((object, key) => object[key], data)[path.at(-1)] = value;
        try {
          const saved = parseSavedRun(JSON.stringify(data), "run.json");
          expect(drawRecording(saved.view, { width: 80, colour: false })).not.toContain("\x1b");
          if (path[0] !== "view") debugSaved(saved)("continue");
          opened++;
        } catch (error) {
          if (!(error instanceof LoadError)) throw error;
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
  expect(opened).toBeGreaterThan(5);
});
