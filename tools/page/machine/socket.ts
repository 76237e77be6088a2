// A machine behind the server of `sojourn web`. Its /host is the user's real folder.
import type { Configuration, Notice, Request } from "../../live/protocol.ts";
import type { WindowSize } from "../../machine/host-input.ts";
import type { Connection, Receiver } from "./connection.ts";

export class SocketConnection implements Connection {
  private readonly socket = new WebSocket(`ws://${location.host}/${location.search}`);
  private readonly early: string[] = [];

  constructor(receiver: Receiver, configuration: Configuration, size: WindowSize) {
    const { socket } = this;
    let ending = {
      reason: "The server cannot be reached. If it was started again, open the new address that it printed.",
    };
    this.send(configuration);
    this.send({ kind: "resize", ...size });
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
      if (notice.kind === "ended") ending = notice;
      else {
        receiver.report(notice);
        this.send({ kind: "received" });
      }
    };
    socket.onclose = (): void => receiver.ended(ending);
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
