// The page's end of the WebSocket.
import type { Notice, Report, Request } from "../live/protocol.ts";

/** In characters. Even if JSON escapes every one, a piece is within the server's limit on a message. */
const PIECE = /.{1,8000}/gsu;

export interface Receiver {
  /** Calls `done` when the bytes are on the screen. */
  output(bytes: Uint8Array, done: () => void): void;
  report(report: Report): void;
  ended(reason: string): void;
}

export class Connection {
  private readonly socket = new WebSocket(`ws://${location.host}/${location.search}`);
  private readonly early: string[] = [];

  constructor(receiver: Receiver) {
    const { socket } = this;
    let reason =
      "The server cannot be reached. If it was started again, open the new address that it printed.";
    socket.binaryType = "arraybuffer";
    socket.onopen = (): void => {
      for (const message of this.early.splice(0)) socket.send(message);
    };
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>): void => {
      if (typeof data !== "string") {
        receiver.output(new Uint8Array(data), () => this.send({ kind: "shown", bytes: data.byteLength }));
        return;
      }
      const notice: Notice = JSON.parse(data);
      if (notice.kind === "ended") reason = notice.reason;
      else {
        receiver.report(notice);
        this.send({ kind: "received" });
      }
    };
    socket.onclose = (): void => receiver.ended(reason);
    // A browser may keep a page that has been left, and its machine would run on.
    addEventListener("pagehide", () => socket.close());
  }

  send(request: Request): void {
    const message = JSON.stringify(request);
    if (this.socket.readyState === WebSocket.CONNECTING) this.early.push(message);
    else if (this.socket.readyState === WebSocket.OPEN) this.socket.send(message);
  }

  type(text: string): void {
    for (const [piece] of text.matchAll(PIECE)) this.send({ kind: "keys", text: piece });
  }
}
