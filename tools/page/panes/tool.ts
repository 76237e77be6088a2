// What Check and Debug have in common: a worker that holds one run, an inspector, and a line in the editor.
import { type Subject, sourceOf } from "../../project/sources.ts";
import { element } from "../../viewer/elements.ts";
import type { Inspection, Line } from "../../workers/debugging.ts";
import type { Editor } from "../editor/editor.ts";
import { sentenceFor } from "../messages.ts";
import { EngineWorker } from "../remote.ts";
import type { Tab } from "../tabs.ts";
import type { Workspace } from "../work/workspace.ts";
import { Inspector } from "./inspector.ts";
import { Status } from "./status.ts";

/** A worker that has been asked to stop is ended after this long. */
const GRACE_MS = 2000;

export interface Surroundings {
  readonly workspace: Workspace;
  readonly editor: Editor;
  showEditor(): void;
}

export abstract class ToolPane implements Tab {
  readonly element: HTMLElement;
  protected readonly status: Status;
  protected readonly inspector = new Inspector({
    thread: (id) => void this.work(async (engine) => this.inspect(await engine.call("selectThread", id))),
    frame: (index) => void this.work(async (engine) => this.inspect(await engine.call("selectFrame", index))),
  });
  protected subject: Subject | undefined;
  private engine: EngineWorker | undefined;
  private queue = Promise.resolve();
  private waiting = 0;

  constructor(
    id: string,
    protected readonly page: Surroundings,
  ) {
    this.status = new Status(page.workspace);
    this.element = element("div", { id, class: "tool", tabindex: -1 });
  }

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  takeKeyboard(): void {
    this.element.focus();
  }

  /** Asks first, so that the work can say how far it got. */
  stop(): void {
    const { engine, queue } = this;
    if (!this.isBusy || engine === undefined) return;
    engine.send("interrupt");
    const timer = setTimeout(() => {
      if (engine !== this.engine) return;
      this.clear();
      this.status.say("Stopped.");
    }, GRACE_MS);
    void queue.then(() => clearTimeout(timer));
  }

  clear(): void {
    this.engine?.close();
    this.engine = this.subject = undefined;
    this.inspector.show(undefined);
    this.page.editor.unmark();
    this.status.setAboutFiles(false);
  }

  protected begin(subject: Subject): void {
    this.clear();
    this.status.setAboutFiles(true);
    this.subject = subject;
    this.engine = new EngineWorker();
  }

  /** The worker can do one thing at a time, so each `job` waits for those before it. */
  protected work(job: (engine: EngineWorker) => Promise<void>): Promise<void> {
    const { engine } = this;
    if (engine === undefined) return this.queue;
    this.element.ariaBusy = String(++this.waiting > 0);
    this.queue = this.queue
      .then(async () => job(await engine.ready()))
      .catch((error: unknown) => {
        const sentence = sentenceFor(error);
        if (sentence !== undefined) this.status.say(sentence, "failure");
      })
      .finally(() => {
        this.element.ariaBusy = String(--this.waiting > 0);
      });
    return this.queue;
  }

  protected inspect(inspection: Inspection, place: Line | undefined = inspection.location?.frame): void {
    this.inspector.show(inspection);
    const { editor, workspace, showEditor } = this.page;
    const text = place && this.subject && sourceOf(workspace.shipped.texts, this.subject, place.file);
    if (place === undefined || text === undefined) editor.unmark();
    else {
      showEditor();
      editor.reveal(place, text);
    }
  }
}
