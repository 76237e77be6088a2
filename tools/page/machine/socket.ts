// A machine behind the server of `sojourn web`. Its /host is the user's real folder.
import type { Notice, Request } from "../../live/protocol.ts";
import type { Connection, Receiver } from "./connection.ts";

export class SocketConnection implements Connection {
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
    addEventListener("pagehide", () => socket.close(), { once: true });
  }

  send(request: Request): void {
    const message = JSON.stringify(request);
    if (this.socket.readyState === WebSocket.CONNECTING) this.early.push(message);
    else if (this.socket.readyState === WebSocket.OPEN) this.socket.send(message);
  }

  close(): void {
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
  }
}
