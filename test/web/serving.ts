// Starts the built server on loopback, and talks to it as a page would.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { folderWith, root } from "../support/machine.ts";
import { program } from "../trace/record.ts";
import { pingPong } from "../view/recordings.ts";

export const SOJOURN = join(root, "dist/sojourn.cjs");
export const FLAT_OUT = { "flat.ts": program(pingPong("Infinity")) };

/** The ids of a process's children. */
function childrenOf(parent) {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" });
  const rows = table.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  return rows.filter((row) => row[1] === parent).map(([pid]) => pid);
}

export async function startServer({ files, flags = [] } = {}) {
  const cwd = folderWith(files);
  const child = spawn(process.execPath, [SOJOURN, "web", ...flags], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill());
  const [greeting] = await once(child.stdout, "data");
  const address = /http:\S+/.exec(greeting)[0];
  return { child, cwd, address, url: new URL(address), machines: () => childrenOf(child.pid) };
}

export class Client {
  output = "";
  reports = [];
  reason = null;
  closedWith = null;
  /** The kinds of acknowledgement that it sends. */
  acknowledges = new Set(["shown", "received"]);

  constructor({ url }) {
    this.socket = new WebSocket(url.href, { origin: url.origin });
    this.socket.on("close", (code) => {
      this.closedWith = code;
    });
    this.socket.on("message", (data, isBinary) => {
      const notice = isBinary ? null : JSON.parse(data);
      if (isBinary) this.output += data;
      else if (notice.kind === "report") this.reports.push(notice);
      else this.reason = notice.reason;
      const kind = isBinary ? "shown" : "received";
      if (this.acknowledges.has(kind)) this.send({ kind, bytes: data.length });
    });
    onTestFinished(() => this.socket.terminate());
  }

  get events() {
    return this.reports.flatMap(({ events }) => events);
  }

  send(request) {
    this.socket.send(JSON.stringify(request));
  }

  type(text) {
    this.send({ kind: "keys", text });
  }
}

export async function connect(server, { boots = true } = {}) {
  const client = new Client(server);
  await once(client.socket, "open");
  if (boots) client.send({ kind: "resize", columns: 80, rows: 24 });
  return client;
}
