// The server of `sojourn web`: one page, and a machine for each WebSocket.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { constants } from "node:os";
import { join } from "node:path";
import { WebSocketServer } from "ws";
import { LARGEST_MESSAGE } from "../live/protocol.ts";
import { explanationOf } from "../platform/folders.ts";
import { ServedFolder } from "./folder.ts";
import { refusalOf } from "./guard.ts";
import type { MachineOrder } from "./machine.ts";
import { loadPty, type Pty } from "./pty.ts";
import { Routes, refusal } from "./routes.ts";
import { type StartEmulator, sendOff, Tab } from "./tab.ts";

const LOOPBACK = "127.0.0.1";
const MOST_MACHINES = 8;
const TRY_AGAIN_LATER = 1013;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** Its message gives the cause and the remedy. */
export class CannotServe extends Error {}

function needPty(root: string): Pty {
  try {
    return loadPty();
  } catch (error) {
    throw new CannotServe(
      `sojourn web needs node-pty, which is missing or did not build: ${(error as Error).message.split("\n")[0]}\n` +
        "Install a C++ compiler, make and Python 3 (on Debian: apt install g++ make python3; on macOS: xcode-select --install).\n" +
        `Then run "npm install" and "npm rebuild node-pty" in ${root}. "sojourn boot" works without it.`,
    );
  }
}

function routesFor({ job }: MachineOrder, folder: ServedFolder, token: string): Routes {
  try {
    return new Routes(job, folder, token);
  } catch (error) {
    // A lab in SOJOURN_LABS may be damaged.
    throw new CannotServe(explanationOf(error));
  }
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be used (${message})`;
    throw new CannotServe(
      `Port ${port} ${cause}. Choose another with --port, or leave --port out to get a free one.`,
    );
  }
}

/** Returns the address to open. The server lasts as long as the process. */
export async function serve(root: string, port: number, order: MachineOrder): Promise<string> {
  const pty = needPty(root);
  const token = randomBytes(16).toString("hex");
  const folder = new ServedFolder(order.job);
  const routes = routesFor(order, folder, token);
  const tabs = new Set<Tab>();

  // Only checked flags of a request reach the command line, as JSON, and no shell reads it.
  const startEmulator: StartEmulator = (address, cols, rows, configuration) => {
    const own: MachineOrder = configuration
      ? { ...order, job: folder.jobFor(configuration), speed: configuration.speed }
      : order;
    return pty.spawn(process.execPath, [join(root, "dist/web-machine.cjs"), address, JSON.stringify(own)], {
      name: "xterm-256color",
      cols,
      rows,
      env: { ...process.env, NO_COLOR: "" },
    });
  };

  const server = createServer(async (request, response) => {
    const refused = refusalOf(request, token, false);
    const { status, type, body } = refused
      ? refusal(refused.status, refused.reason)
      : await routes.answer(request);
    response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` });
    response.end(body);
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  server.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    const refused = refusalOf(request, token, true);
    if (refused !== undefined) {
      const { status, reason } = refused;
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${reason}`, () =>
        stream.destroy(),
      );
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      if (tabs.size < MOST_MACHINES) {
        const tab: Tab = new Tab(socket, startEmulator, () => tabs.delete(tab));
        tabs.add(tab);
        return;
      }
      // A page cannot read why a handshake failed, so it is told afterwards.
      socket.on("error", () => socket.terminate());
      sendOff(
        socket,
        `This server already runs ${MOST_MACHINES} machines. Close a tab, and try again.`,
        TRY_AGAIN_LATER,
      );
    });
  });

  const boundPort = await listen(server, port);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      for (const tab of tabs) tab.end("The server has stopped.");
      process.exit(128 + constants.signals[signal]);
    });
  }
  return `http://${LOOPBACK}:${boundPort}/?token=${token}`;
}
