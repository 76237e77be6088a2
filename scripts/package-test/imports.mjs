// What a project that has installed the package can import, in an editor and on Node.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../root.mjs";
import { run, STUDENT } from "./processes.mjs";

// Each expected error shows that the types are there, and have not decayed to `any`.
const GUEST = `import { Atomic, BoundedBuffer, print, spawn, stat, TicketLock } from "sojourn";
const answer: number = spawn(() => 42).join();
console.log(answer, new Atomic(0), BoundedBuffer, TicketLock);
// @ts-expect-error
print(stat("/").colour);
// @ts-expect-error
spawn(1);
`;
const HOST = `import { check, run } from "sojourn/host";
const status: number = run("true").status;
// @ts-expect-error
check("a.ts", { cores: "2" }).verdict === status;
`;
const SOURCES = {
  "guest.mts": GUEST,
  "guest.cts": GUEST,
  "guest.ts": GUEST,
  "host.mts": HOST,
  "host.cts": HOST,
};

const SETTINGS = [
  { module: "nodenext" },
  { module: "nodenext", skipLibCheck: true },
  { module: "node16" },
  { module: "preserve", moduleResolution: "bundler" },
  { module: "preserve", moduleResolution: "bundler", skipLibCheck: true },
];

export function checkTypes(cwd) {
  const tsc = (...words) =>
    run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "--noEmit", ...words], { cwd });
  const configure = (options, files) =>
    writeFileSync(
      join(cwd, "tsconfig.json"),
      JSON.stringify({ compilerOptions: { strict: true, ...options }, files }),
    );
  for (const [name, text] of Object.entries(SOURCES)) writeFileSync(join(cwd, name), text);
  tsc(...Object.keys(SOURCES));
  for (const options of SETTINGS) {
    configure(options, Object.keys(SOURCES));
    tsc();
  }
  configure({ module: "preserve", lib: ["es2023"], types: [] }, ["guest.ts"]);
  tsc();
}

export function checkImports(cwd) {
  const node = (type, source, status) =>
    run(process.execPath, [`--input-type=${type}`, "-e", source], { cwd, ...STUDENT, status });
  const use = `console.log(run("echo", { argv: ["é"] }).stdout, check("two-locks").verdict)`;
  assert.equal(node("module", `import { check, run } from "sojourn/host"; ${use}`), "é\n ok\n");
  assert.equal(node("commonjs", `const { check, run } = require("sojourn/host"); ${use}`), "é\n ok\n");
  assert.match(node("module", `import { Mutex, print } from "sojourn";`, 1), /Error: .*sojourn run FILE/);
  assert.match(node("commonjs", `require("sojourn")`, 1), /Error: .*sojourn run FILE/);
}
