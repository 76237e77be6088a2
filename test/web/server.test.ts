// What the server refuses, and how it looks after its machines.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually } from "../support/browser.ts";
import { folderWith, root } from "../support/machine.ts";
import { connect, FLAT_OUT, SOJOURN, startServer } from "./serving.ts";

const UPGRADE = {
  connection: "Upgrade",
  upgrade: "websocket",
  "sec-websocket-version": 13,
  "sec-websocket-key": Buffer.alloc(16).toString("base64"),
};

async function statusOf(url, path, headers) {
  const request = get({ host: url.hostname, port: url.port, path, headers, agent: false });
  const [response] = await Promise.race([once(request, "response"), once(request, "upgrade")]);
  response.socket.destroy();
  return response.statusCode;
}

function failure(words, command = SOJOURN) {
  const { status, stderr } = spawnSync(process.execPath, [command, "web", ...words], {
    encoding: "utf8",
    env: { ...process.env, NODE_PATH: "" },
    timeout: 40_000,
  });
  expect(status).toBe(2);
  expect(stderr).not.toContain("    at ");
  return stderr;
}

async function booted(options) {
  const server = await startServer(options);
  const client = await connect(server);
  await eventually(() => client.output).toContain("$ ");
  return { server, client };
}

test("the page and the socket need the token, the server's own name, and its own origin", async () => {
  const { url, machines } = await startServer();
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{32}$/);
  const [path, origin, local, foreign] = [
    `/${url.search}`,
    url.origin,
    `localhost:${url.port}`,
    `other.test:${url.port}`,
  ];
  const cases = [
    [path, { origin }, 200, 101],
    [path, { host: local, origin: `http://${local}` }, 200, 101],
    [path, {}, 200, 403],
    ["/", { origin }, 403, 403],
    [`/?token=${"0".repeat(32)}`, { origin }, 403, 403],
    [path.slice(0, -1), { origin }, 403, 403],
    [path, { origin: "http://other.test" }, 403, 403],
    [path, { origin: "http://127.0.0.1:1" }, 403, 403],
    [path, { host: foreign, origin: `http://${foreign}` }, 403, 403],
    [`/package.json${url.search}`, { origin }, 404, 404],
  ];
  for (const [path, headers, ...expected] of cases) {
    const statuses = [
      await statusOf(url, path, headers),
      await statusOf(url, path, { ...UPGRADE, ...headers }),
    ];
    expect(statuses, JSON.stringify([path, headers])).toEqual(expected);
  }
  expect(machines()).toEqual([]);
});

test("a message that is too long or makes no sense ends only its own connection", async () => {
  const server = await startServer();
  for (const [message, code] of [
    [JSON.stringify({ kind: "keys", text: "x".repeat(70_000) }), 1009],
    ["{", 1008],
    [JSON.stringify({ kind: "resize", columns: -1, rows: 24 }), 1008],
    [JSON.stringify({ kind: "speed", speed: "fast" }), 1008],
  ]) {
    const client = await connect(server);
    client.socket.send(message);
    await eventually(() => client.closedWith).toBe(code);
  }
  await eventually(server.machines).toEqual([]);
});

test("the ninth tab is refused, until another closes", async () => {
  const server = await startServer();
  const clients = [];
  while (clients.length < 9) clients.push(await connect(server, { boots: false }));
  await eventually(() => clients[8].reason).toContain("already runs 8 machines");
  clients[0].socket.close();
  await eventually(() => clients[0].closedWith).not.toBeNull();
  const late = await connect(server);
  await eventually(() => late.output).toContain("$ ");
});

test("a busy port, a bad flag and a missing node-pty each get their remedy", async () => {
  const { url } = await startServer();
  expect(failure(["--port", url.port])).toContain(`Port ${url.port} is in use. Choose another with --port`);
  expect(failure(["--port", "70000"])).toContain("from 0 to 65535");
  expect(failure(["--kernel", folderWith()])).toContain("has no main.ts");

  const copy = folderWith();
  for (const name of readdirSync(join(root, "dist")).filter((name) => name.endsWith(".cjs")))
    cpSync(join(root, "dist", name), join(copy, "dist", name));
  for (const name of ["base", "kernel", "userland", "tools", "dist/cache"])
    symlinkSync(join(root, name), join(copy, name));
  expect(failure([], join(copy, "dist/sojourn.cjs"))).toContain("npm rebuild node-pty");
});

test("the machine has the flags, its output cannot pass for a report, and the tab hears it power off", async () => {
  const { client } = await booted({ flags: ["--cores", "2"] });
  client.type(`echo '{"kind":"report","cores":63,"events":[]}'; exit 7\r`);
  await eventually(() => client.reason).toBe("The machine has powered off, with status 7.");
  expect(client.output).toContain(`\n{"kind":"report"`);
  expect(new Set(client.reports.map(({ cores }) => cores))).toEqual(new Set([2]));
  expect(client.events.filter(({ kind }) => kind === "process").map(({ name }) => name)).toEqual([
    "sh",
    "echo",
  ]);
});

test("a page that falls behind holds the machine back, and misses no event", async () => {
  const { client } = await booted({ files: FLAT_OUT });
  client.type("./flat.ts\r");
  await eventually(() => client.events.length).toBeGreaterThan(5000);
  client.acknowledges.delete("received");
  const [reports, prompts] = [client.reports.length, client.output.split("$ ").length];
  // Another machine's whole boot gives this one the chance to run away.
  await booted();
  expect(client.reports.length).toBeLessThanOrEqual(reports + 1);
  client.acknowledges.add("received");
  client.send({ kind: "received" });
  client.type("\x03");
  await eventually(() => client.output.split("$ ").length).toBeGreaterThan(prompts);
  expect(Math.max(...client.reports.map(({ events }) => events.length))).toBeLessThan(10_000);

  const [{ thread }] = client.events.filter(({ name }) => name === "ping");
  const life = client.events
    .filter((event) => event.thread === thread && event.kind !== "post" && event.kind !== "take")
    .map(({ kind }) => kind);
  expect(life.join(" ")).toMatch(/^spawn( ready run( block)?)+( ready)?( exit)?$/);
});

test("a flood of output waits for the page, and Ctrl-C gets past it", async () => {
  const { client } = await booted();
  client.acknowledges.delete("shown");
  client.type("yes\r");
  await eventually(() => client.output.length).toBeGreaterThan(16_000);
  client.type("\x03");
  await eventually(() => client.events.some(({ kind }) => kind === "exit")).toBe(true);
  expect(client.output.length).toBeLessThan(100_000);
  client.acknowledges.add("shown");
  client.send({ kind: "shown", bytes: client.output.length });
  await eventually(() => client.output.slice(-100)).toContain("$ ");
});

test("a page on a slow connection gets all that was printed before the power went off", async () => {
  const { client } = await booted({
    files: { "lines.ts": 'for (let i = 1; i <= 300; i++) console.log(String(i).padEnd(69, "."));' },
  });
  client.acknowledges.delete("shown");
  client.type("./lines.ts; poweroff\r");
  await eventually(() => client.reason).toContain("powered off");
  expect(client.output.match(/^\d+\.+/gm)).toHaveLength(300);
});

test("the page can write only plain project files, inside the folder, and never over a change", async () => {
  const outside = folderWith({ "kept.ts": "kept" });
  const { url, cwd } = await startServer({
    files: { "a.ts": "a", ".git/config.ts": "git", "package.json": "{}" },
  });
  symlinkSync(outside, join(cwd, "out"));
  symlinkSync(join(outside, "kept.ts"), join(cwd, "link.ts"));
  const address = (project) => `${url.origin}/files${url.search}&project=${encodeURIComponent(project)}`;
  const put = async (project, write, headers) => {
    const body = JSON.stringify({ text: "new", expected: null, ...write });
    const response = await fetch(address(project), { method: "PUT", body, headers });
    return response.ok ? (await response.json()).found : response.status;
  };
  expect((await (await fetch(address(""))).json()).files).toEqual([["a.ts", "a"]]);
  for (const path of [
    "../up.ts",
    "/tmp/abs.ts",
    ".git/hook.ts",
    "node_modules/x.js",
    "package.json",
    "a\\b.ts",
    "out/new.ts",
  ])
    expect(await put("", { path }), path).toBe(422);
  expect(await put("", { path: "link.ts", expected: "kept" })).toBe(422);
  expect([await put("..", { path: "b.ts" }), await put("out", { path: "b.ts" })]).toEqual([400, 422]);
  expect(await put("", { path: "b.ts", text: "x".repeat(2 ** 20 + 1) })).toBe(400);
  expect(await put("", { path: "b.ts" }, { origin: "http://other.test" })).toBe(403);
  expect((await fetch(`${url.origin}/files`)).status).toBe(403);
  expect(await put("", { path: "a.ts", expected: "stale" })).toBe("a");
  expect(await put("lab", { path: "deep/b.ts" })).toBe(null);

  expect(readdirSync(outside).map((name) => readFileSync(join(outside, name), "utf8"))).toEqual(["kept"]);
  expect(readdirSync(cwd).sort()).toEqual([".git", "a.ts", "lab", "link.ts", "out", "package.json"]);
  expect(["a.ts", "lab/deep/b.ts"].map((path) => readFileSync(join(cwd, path), "utf8"))).toEqual([
    "a",
    "new",
  ]);
});

test("no machine outlives its server, even one that is killed", async () => {
  const { server } = await booted();
  const [machine] = server.machines();
  const stateOf = () =>
    spawnSync("ps", ["-o", "stat=", "-p", String(machine)], { encoding: "utf8" }).stdout.trim();
  expect(stateOf()).toMatch(/^[^Z]/);
  server.child.kill("SIGKILL");
  await eventually(stateOf).toMatch(/^(Z|$)/);
});
