// The page's end of calls to a worker. `workers/calls.ts` has the other.
import { LoadError } from "../loader/errors.ts";
import type { Call, Methods, Reply } from "../workers/calls.ts";
import type { Engine, EngineNotice } from "../workers/engine.ts";
import { loadPart } from "./site.ts";

/** The page has ended the worker before it could answer. Nobody needs to be told. */
export class Cancelled extends Error {}
export class Crashed extends Error {}

type Script = "engine" | "types";
const addresses = new Map<Script, string>();

/** From `file://` a worker can be made only from a blob. */
async function startWorker(script: Script): Promise<Worker> {
  const text = await loadPart(script);
  const address = addresses.get(script) ?? URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  addresses.set(script, address);
  return new Worker(address, { name: script });
}

export class Remote<Offered extends Methods, Notice = never> {
  onNotice: (notice: Notice) => void = () => undefined;
  /** Is also called if no call is waiting. */
  onCrash: (error: Error) => void = () => undefined;
  private readonly worker: Promise<Worker>;
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private lastId = 0;
  private ending: Error | undefined;

  constructor(script: Script) {
    this.worker = startWorker(script);
    this.worker.then(
      (worker) => {
        worker.onmessage = ({ data }: MessageEvent<Reply<Notice>>): void => this.receive(data);
        worker.onerror = (event): void => {
          event.preventDefault();
          this.crash(
            new Crashed(
              `the emulator crashed: ${event.message?.replace(/^Uncaught /, "") || "it gave no cause"}`,
            ),
          );
        };
      },
      (error: Error) => this.crash(error),
    );
  }

  get isAlive(): boolean {
    return this.ending === undefined;
  }

  /** Calls arrive in order. Fails with a `LoadError` for the user's mistake, or with `Cancelled` or `Crashed`. */
  call<Name extends keyof Offered & string>(
    method: Name,
    ...parameters: Parameters<Offered[Name]>
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    if (this.ending !== undefined) return Promise.reject(this.ending);
    const call: Call = { id: ++this.lastId, method, parameters };
    return new Promise((resolve, reject) => {
      this.waiting.set(call.id, { resolve, reject });
      this.worker.then((worker) => worker.postMessage(call), reject);
    });
  }

  /** For a call whose only failure is a crash, of which `onCrash` hears. */
  send<Name extends keyof Offered & string>(method: Name, ...parameters: Parameters<Offered[Name]>): void {
    this.call(method, ...parameters).catch(() => undefined);
  }

  /** This works whatever the worker is doing. */
  close(ending: Error = new Cancelled()): void {
    this.ending ??= ending;
    this.worker.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
    for (const { reject } of this.waiting.values()) reject(this.ending);
    this.waiting.clear();
  }

  private crash(error: Error): void {
    if (!this.isAlive) return;
    this.close(error);
    this.onCrash(error);
  }

  private receive(reply: Reply<Notice>): void {
    if (!this.isAlive) return;
    if (reply.kind === "notice") {
      this.onNotice(reply.notice);
      return;
    }
    const caller = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if (reply.kind === "result") caller?.resolve(reply.value as never);
    else caller?.reject(new LoadError(reply.message));
  }
}

export class EngineWorker extends Remote<Engine, EngineNotice> {
  private parser: Promise<void> | undefined;
  readonly isSetUp = Promise.all([loadPart("files"), loadPart("compiled")]).then((parts) =>
    this.call("setUp", ...parts),
  );

  constructor() {
    super("engine");
    // Whoever waits for it hears of a failure.
    this.isSetUp.catch(() => undefined);
  }

  /** Resolves once any call can be made. */
  async ready(): Promise<this> {
    this.parser ??= Promise.all([loadPart("parser"), this.isSetUp])
      .then(([wasm]) => this.call("startParser", wasm))
      .catch((error: Error) => {
        this.close(error);
        throw error;
      });
    await this.parser;
    return this;
  }
}

/** Does one thing in a worker of its own. */
export async function withEngine<Result>(act: (engine: EngineWorker) => Promise<Result>): Promise<Result> {
  const engine = new EngineWorker();
  try {
    return await act(await engine.ready());
  } finally {
    engine.close();
  }
}
