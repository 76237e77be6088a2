// What one guest cannot do: reach the host, or change another process, the kernel or the tools.
import { join } from "node:path";
import { expect, test } from "vitest";
import { GLOBAL_NAMES } from "../../tools/runtime/global-names.ts";
import { appending, editedKernel, outputOf, program, run } from "../kernel/programs.ts";
import { folderWith } from "../support/machine.ts";

/** One value of every kind that the language, the library and the machine hand out. */
const SPECIMENS = `const caught = (action) => { try { action(); } catch (error) { return error; } };
  const specimens = [${[...GLOBAL_NAMES].join()}, {}, [], () => {}, function () {}, class {}, function* () {},
    (function* () {})(), (function () { return arguments; })(), (() => {}).bind(null), "", 1, 1n, true, Symbol(), /(?<a>x)/.exec("x"),
    /x/, new Map().keys(), new Set().values(), [].entries(), ""[Symbol.iterator](), "x".matchAll(/x/g), new Date(0),
    new Uint8Array(1), new DataView(new ArrayBuffer(1)), JSON.parse('{"__proto__": {}}'), structuredClone([new Error()]),
    ((strings) => strings)\`\`, caught(() => null.x), caught(() => JSON.parse("{")), caught(() => new RegExp("(")),
    caught(() => BigInt("x")), caught(() => decodeURI("%")), caught(function down() { down(); }), Object.create(null), ...extra];`;

/** Follows every way from a value to another, and tries each function as a compiler of text. */
const CRAWL = `${SPECIMENS}
  const found = new Set(specimens), escapes = [];
  const tryTo = (action) => { try { return action(); } catch (error) { return undefined; } };
  for (const value of found) {
    if (value === null || value === undefined) continue;
    const keys = ["constructor", "__proto__", "prototype", "caller", "callee", "__lookupGetter__", "__defineGetter__"];
    for (const key of keys) found.add(tryTo(() => value[key])).add(tryTo(() => value[{ toString: () => key }]));
    found.add(Object.getPrototypeOf(value));
    if (typeof value !== "object" && typeof value !== "function") continue;
    for (const key of Reflect.ownKeys(value)) {
      const { value: member, get, set } = Object.getOwnPropertyDescriptor(value, key);
      for (const next of [member, get, set]) if (Object(next) === next) found.add(next);
    }
    if (/Function$/.test(tryTo(() => String(value.name)) ?? "") && tryTo(() => value("return 7")()) === 7) escapes.push(value.name);
    if (tryTo(() => value.versions.node)) escapes.push("process");
  }
  for (const value of found) {
    tryTo(() => { value.spoilt = true; });
    tryTo(() => Object.defineProperty(value, "spoilt", { value: true }));
    tryTo(() => Object.assign(value.__proto__, { spoilt: true }));
    tryTo(() => Reflect.set({}, "spoilt", true, value));
  }
  console.log(found.size > 500, escapes);`;

/** The specimens that show a mark which they should never have been given. */
const INSPECT = `${SPECIMENS} console.log(specimens.filter((value) => value.spoilt).length);`;

function expectHostUnspoilt() {
  const own = [
    {},
    [],
    () => {},
    "",
    1,
    new Map().keys(),
    new Error(),
    /x/,
    new Uint8Array(),
    Object,
    Array,
    Math,
    JSON,
  ];
  expect(own.filter((value) => value.spoilt)).toEqual([]);
}

test("a program that follows every reference reaches no host function, and spoils nothing that is shared", () => {
  const imports = `import * as library from "sojourn"; import * as cpu from "sojourn:cpu";
    const extra = [library, cpu, cpu.trap, new library.Mutex(), cpu.trap("mutexCreate", {}), cpu.trap("fork"), library.stat("/")];`;
  const files = { "crawl.ts": imports + CRAWL, "inspect.ts": imports + INSPECT };
  const body = `for (const name of ["crawl.ts", "inspect.ts"]) waitProcess(spawnProcess(name));`;
  expect(outputOf(body, { files, cores: 1 })).toBe("true []|0");
  expectHostUnspoilt();
});

test("nor does a kernel", () => {
  const kernel = editedKernel({
    "log.ts": appending(`import * as hardware from "sojourn:hardware";
      { const extra = [hardware, bootParameters(), hardware.currentContext(), hardware.readDisk("host", "", true), hardware.loadBuiltin("sh")];
      ${CRAWL} }`),
  });
  expect(run(`const extra = []; ${INSPECT}`, { kernel })).toMatchObject({
    stdout: "0\n",
    stderr: "true []\n",
  });
  expectHostUnspoilt();
});

test.each([
  [
    "a string",
    `print("\\"); process.exit(); (\\"\\u2028\\x01\\x02\`")`,
    '"); process.exit(); ("\u2028\x01\x02`',
  ],
  ["a key", `print(Object.keys({ "a\\"}); process.exit(); ({\\"": 1 }).length)`, "1"],
  [
    "a callee in a message",
    `try { ({ "\\")); process.exit(); //": 1 })["\\")); process.exit(); //"](); } catch { print("caught"); }`,
    "caught",
  ],
  [
    "the names that compiled code uses",
    "const [cpu, runtime, depth, site, r0, leave] = [1, 2, 3, 4, 5, 6]; print(cpu + runtime + depth + site + r0 + leave, typeof captures, typeof routines)",
    "21 undefined undefined",
  ],
])("%s cannot break out of the compiled code", (_, body, output) => {
  expect(outputOf(body, { cores: 1 })).toBe(output);
});

test("no code of a program's runs in the kernel, and neither side keeps the other's objects", () => {
  const body = `import { trap } from "sojourn:cpu";
    let runs = 0; const spy = () => { runs++; return "x"; };
    const traps = [{ get name() { return spy(); } }, { name: { toString: spy, valueOf: spy } }, Object.create({ get name() { return spy(); } }), Object.assign([], { map: spy })];
    for (const name of ["mutexCreate", "claimLocks", "write", "markTrace", traps[1].name]) for (const value of traps) trap(name, value, value);
    trap("argv").push("more");
    const options = { name: "before" }; const lock = new Mutex(options); options.name = "after"; lock.lock();
    print(runs, trap("argv").length, table("/proc/locks")[0].lock);`;
  expect(outputOf(body)).toBe('0 0 mutex "before"');
});

test("a kernel cannot read past the mount, by any instruction", () => {
  const outside = folderWith({ "secret.ts": "the answers", "mount/main.ts": program("") });
  const kernel = editedKernel({
    "log.ts": appending(`import { loadBuiltin, loadProgram, readDisk } from "sojourn:hardware";
      for (const path of ${JSON.stringify(["../secret.ts", join(outside, "secret.ts"), "kernel/../../secret.ts", "../secret"])}) {
        for (const disk of ["host", "sources", "programs", "other"]) console.log(readDisk(disk, path, true));
        console.log(loadProgram(path, {}), loadBuiltin(path));
      }`),
  });
  const { stderr, outcome } = run("", { kernel, directory: join(outside, "mount") });
  expect([outcome, stderr.match(/error|needs/g).length >= 24]).toEqual(["exit", true]);
  expect(stderr).not.toContain("answers");
});
