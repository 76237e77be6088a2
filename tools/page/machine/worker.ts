// A machine in a worker. Its /host is the project.
import { isSameTree, type Tree } from "../../grade/tree.ts";
import type { Configuration, Ended, Request } from "../../live/protocol.ts";
import { LoadError } from "../../loader/errors.ts";
import type { WindowSize } from "../../machine/host-input.ts";
import { plainText } from "../../saved/plain-text.ts";
import { sentenceFor } from "../messages.ts";
import { Cancelled, EngineWorker } from "../remote.ts";
import type { Connection, Receiver } from "./connection.ts";

/** A worker that takes longer to switch its machine off is ended. */
const SWITCH_OFF_MS = 500;

/** The last machine's worker, once it is free. Its code is compiled and warm, so the next boots sooner there. */
let spare: Promise<EngineWorker | undefined> = Promise.resolve(undefined);

async function retire(engine: EngineWorker): Promise<EngineWorker | undefined> {
  engine.onNotice = engine.onCrash = (): void => undefined;
  const timer = setTimeout(() => engine.close(), SWITCH_OFF_MS);
  await engine.call("switchOff").catch(() => undefined);
  clearTimeout(timer);
  return engine.isAlive ? engine : undefined;
}

export class WorkerConnection implements Connection {
  private readonly engine = spare.then((engine) => engine ?? new EngineWorker());
  /** Requests wait in this chain, for the boot and later for the parser. */
  private queue: Promise<unknown> = this.engine;
  private sent: Tree | undefined;
  private isOpen = true;

  /** The last connection must be closed. `files` may change, and the machine gets them anew with each key. */
  constructor(
    private readonly receiver: Receiver,
    configuration: Configuration,
    size: WindowSize,
    private readonly files: Tree,
  ) {
    this.enqueue((engine) => this.boot(engine, configuration, size));
  }

  send(request: Request): void {
    this.enqueue(async (engine) => {
      if (request.kind === "keys") this.sendFiles(await this.whileOpen(engine.ready()));
      engine.send("obey", request);
    });
  }

  close(): void {
    if (this.isOpen) spare = this.engine.then(retire);
    this.isOpen = false;
  }

  /** Once this connection is closed, the worker may be another machine's. */
  private async whileOpen<Value>(promise: Promise<Value>): Promise<Value> {
    const value = await promise;
    if (this.isOpen) return value;
    throw new Cancelled();
  }

  private enqueue(action: (engine: EngineWorker) => Promise<void>): void {
    this.queue = this.queue
      .then(async () => action(await this.whileOpen(this.engine)))
      .catch((error: unknown) => this.end({ reason: sentenceFor(error) ?? "" }));
  }

  private end(ending: Omit<Ended, "kind">): void {
    if (!this.isOpen) return;
    this.close();
    this.receiver.ended(ending);
  }

  private sendFiles(engine: EngineWorker): void {
    if (this.sent !== undefined && isSameTree(this.files, this.sent)) return;
    this.sent = new Map(this.files);
    engine.send("setHostFiles", this.sent);
  }

  private listenTo(engine: EngineWorker): void {
    const { receiver } = this;
    engine.onCrash = (error): void => this.end({ reason: sentenceFor(error) ?? "" });
    engine.onNotice = (notice): void => {
      if (!this.isOpen || notice.kind === "progress") return;
      if (notice.kind === "ended") this.end(notice);
      else if (notice.kind === "output")
        receiver.output(notice.bytes, () => this.send({ kind: "shown", bytes: notice.bytes.length }));
      else {
        receiver.report(notice);
        this.send({ kind: "received" });
      }
    };
  }

  /** The shipped kernel and shell come compiled, so they boot before the parser has even been fetched. */
  private async boot(engine: EngineWorker, configuration: Configuration, size: WindowSize): Promise<void> {
    const tryBoot = (): Promise<boolean> =>
      engine.call("boot", configuration, size).catch((error: unknown) => {
        if (!(error instanceof LoadError && this.isOpen)) throw error;
        const lines = `${plainText(error.message)}\n`.replaceAll("\n", "\r\n");
        this.receiver.output(new TextEncoder().encode(lines), () => undefined);
        throw new LoadError("That does not compile, so nothing was run");
      });
    this.listenTo(engine);
    this.sendFiles(engine);
    await this.whileOpen<unknown>(configuration.program === "" ? engine.isSetUp : engine.ready());
    if (await tryBoot()) return;
    await this.whileOpen(engine.ready());
    await tryBoot();
  }
}
