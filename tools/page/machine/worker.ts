// A machine in a worker. Its /host is the project.
import type { Tree } from "../../grade/tree.ts";
import type { Request } from "../../live/protocol.ts";
import { LoadError } from "../../loader/errors.ts";
import type { WindowSize } from "../../machine/host-input.ts";
import type { MachineFlags } from "../../project/flags.ts";
import { plainText } from "../../saved/plain-text.ts";
import { sentenceFor } from "../messages.ts";
import { EngineWorker } from "../remote.ts";
import type { Connection, Receiver } from "./connection.ts";

export class WorkerConnection implements Connection {
  private readonly engine = new EngineWorker();
  /** Requests wait in this chain, for the boot and later for the parser. */
  private queue: Promise<unknown> | undefined;
  private sent: Tree = new Map();
  private isOpen = true;

  /** `files` may change. The machine gets them anew whenever a key is pressed. */
  constructor(
    private readonly receiver: Receiver,
    private readonly files: Tree,
    private readonly flags: MachineFlags,
  ) {
    const { engine } = this;
    engine.onCrash = (error): void => this.end(sentenceFor(error));
    engine.onNotice = (notice): void => {
      if (notice.kind === "output")
        receiver.output(notice.bytes, () =>
          engine.send("obey", { kind: "shown", bytes: notice.bytes.length }),
        );
      else if (notice.kind === "ended") this.end(notice.reason);
      else if (notice.kind === "report") {
        receiver.report(notice);
        engine.send("obey", { kind: "received" });
      }
    };
  }

  send(request: Request): void {
    const next =
      this.queue?.then(() => this.pass(request)) ??
      (request.kind === "resize" ? this.boot({ columns: request.columns, rows: request.rows }) : undefined);
    this.queue = next?.catch((error: unknown) => this.end(sentenceFor(error)));
  }

  close(): void {
    this.isOpen = false;
    this.engine.close();
  }

  private end(reason: string | undefined): void {
    if (this.isOpen && reason !== undefined) this.receiver.ended(reason);
    this.close();
  }

  private sendFiles(): void {
    const { files, sent } = this;
    if (files.size === sent.size && [...files].every(([path, text]) => sent.get(path) === text)) return;
    this.sent = new Map(files);
    this.engine.send("setHostFiles", this.sent);
  }

  /** The shipped kernel and shell come compiled, so they boot before the parser has even been fetched. */
  private async boot(size: WindowSize): Promise<void> {
    const { engine, flags } = this;
    this.sendFiles();
    await engine.isSetUp;
    if (await this.tryBoot(flags, size)) return;
    await engine.ready();
    await this.tryBoot(flags, size);
  }

  private tryBoot(flags: MachineFlags, size: WindowSize): Promise<boolean> {
    return this.engine.call("boot", flags, size).catch((error: unknown) => {
      if (!(error instanceof LoadError)) throw error;
      const lines = `${plainText(error.message)}\n`.replaceAll("\n", "\r\n");
      this.receiver.output(new TextEncoder().encode(lines), () => undefined);
      throw new LoadError("The machine cannot boot, as the kernel or the library does not compile");
    });
  }

  private async pass(request: Request): Promise<void> {
    if (request.kind === "keys") {
      await this.engine.ready();
      this.sendFiles();
    }
    this.engine.send("obey", request);
  }
}
