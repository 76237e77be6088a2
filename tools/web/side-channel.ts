// The server's end of the socket to one emulator. A terminal passes on no other descriptors, so it needs a name.
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

export class SideChannel {
  /** Only this user can enter it, and it lasts only until the emulator has connected. */
  private readonly folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  readonly address = join(process.platform === "win32" ? "\\\\.\\pipe" : "", this.folder, "side");
  private readonly listener = createServer();
  private socket: Socket | undefined;
  /** The latest of each kind that came before the emulator did. */
  private readonly early = new Map<string, string>();

  /** `onEnd` is called when the emulator has said all, which is just before it ends. */
  constructor(onLine: (line: string) => void, onEnd: () => void, onError: (error: Error) => void) {
    this.listener.on("error", onError).listen(this.address);
    this.listener.once("connection", (socket) => {
      this.stopListening();
      this.socket = socket;
      // A broken socket means that the emulator has ended, and its terminal reports that.
      socket.on("error", () => undefined).on("end", onEnd);
      createInterface(socket)
        .on("line", onLine)
        .on("error", () => undefined);
      for (const line of this.early.values()) socket.write(line);
    });
  }

  send(message: { readonly kind: string }): void {
    const line = `${JSON.stringify(message)}\n`;
    if (this.socket === undefined) this.early.set(message.kind, line);
    else this.socket.write(line);
  }

  close(): void {
    this.stopListening();
    this.socket?.destroy();
  }

  private stopListening(): void {
    this.listener.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
