// Joins one tab's WebSocket to one emulator. Whichever ends takes the other with it.
import type { IPty } from "node-pty";
import * as v from "valibot";
import type { RawData, WebSocket } from "ws";
import { Output } from "../live/output.ts";
import {
  CONTROL_C,
  type Configuration,
  type Ended,
  poweredOff,
  REQUEST,
  type Request,
} from "../live/protocol.ts";
import { SideChannel } from "./side-channel.ts";

/** Only a client that acknowledges what it has not read can have so much waiting. */
const MOST_UNSENT = 2 ** 26;
const POLICY_VIOLATION = 1008;

export type StartEmulator = (
  address: string,
  columns: number,
  rows: number,
  configuration?: Configuration,
) => IPty;

export function sendOff(socket: WebSocket, why: string | Ended, code?: number): void {
  const notice: Ended = typeof why === "string" ? { kind: "ended", reason: why } : why;
  socket.send(JSON.stringify(notice));
  socket.close(code);
}

function parseRequest(data: RawData): Request | undefined {
  try {
    return v.parse(REQUEST, JSON.parse(String(data)));
  } catch {
    return undefined;
  }
}

export class Tab {
  private terminal: IPty | undefined;
  private channel: SideChannel | undefined;
  private output: Output | undefined;
  private configuration: Configuration | undefined;
  private hasEnded = false;

  constructor(
    private readonly socket: WebSocket,
    private readonly startEmulator: StartEmulator,
    private readonly onEnd: () => void,
  ) {
    socket.on("message", (data) => {
      const request = parseRequest(data);
      try {
        if (request === undefined) this.end("The server did not understand the page.", POLICY_VIOLATION);
        else if (!this.hasEnded) this.obey(request);
      } catch (error) {
        this.fail(error as Error);
      }
    });
    for (const event of ["close", "error"]) socket.on(event, () => this.end("The connection has closed."));
  }

  end(reason: string | Ended, code?: number): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    // It has nothing to save, and may be stuck writing to a terminal that nobody reads.
    this.terminal?.kill(process.platform === "win32" ? undefined : "SIGKILL");
    this.channel?.close();
    sendOff(this.socket, reason, code);
    this.onEnd();
  }

  private fail({ message }: Error): void {
    this.end(`The machine's terminal failed: ${message}`);
  }

  private obey(request: Request): void {
    const { terminal } = this;
    if (request.kind === "configure") this.configuration = request;
    else if (request.kind === "keys") {
      terminal?.write(request.text);
      if (request.text.includes(CONTROL_C)) this.output?.flush();
    } else if (request.kind === "resize") {
      if (terminal === undefined) this.start(request.columns, request.rows);
      else terminal.resize(request.columns, request.rows);
    } else if (request.kind === "shown") this.output?.acknowledge(request.bytes);
    else this.channel?.send(request);
  }

  private start(columns: number, rows: number): void {
    this.channel = new SideChannel(
      (report) => this.send(report),
      () => this.output?.drain(),
      (error) => this.fail(error),
    );
    const terminal = this.startEmulator(this.channel.address, columns, rows, this.configuration);
    this.terminal = terminal;
    this.output = new Output(terminal, (bytes) => this.send(bytes));
    terminal.onData((text) => this.output?.write(text));
    terminal.onExit(({ exitCode, signal }) => {
      this.terminal = undefined;
      this.end(signal ? `The machine was ended by signal ${signal}.` : poweredOff(exitCode));
    });
  }

  private send(message: string | Uint8Array): void {
    if (this.socket.bufferedAmount > MOST_UNSENT) this.socket.terminate();
    else this.socket.send(message);
  }
}
