// The terminal and the machine behind it. That boots to a shell, or for Run into the program itself.
import { isSameTree, type Tree } from "../../grade/tree.ts";
import { CONTROL_C, type Configuration } from "../../live/protocol.ts";
import { machineFlagsOf } from "../../project/flags.ts";
import type { Project } from "../../project/project.ts";
import { systemFiles } from "../../project/sources.ts";
import { plainText } from "../../saved/plain-text.ts";
import { button, element } from "../../viewer/elements.ts";
import { Screen } from "../../viewer/screen.ts";
import { site } from "../site.ts";
import type { Tab } from "../tabs.ts";
import type { Workspace } from "../work/workspace.ts";
import { ClockControls } from "./clock.ts";
import type { Connection, Receiver } from "./connection.ts";
import { Picture } from "./picture.ts";
import { PromptWatcher } from "./prompt.ts";
import { SocketConnection } from "./socket.ts";
import { WorkerConnection } from "./worker.ts";

/** Ctrl-E and Ctrl-U. */
const CLEAR_LINE = "\x05\x15";
/** Undoes what a program may have left: half a sequence, the second screen, and other modes. The text stays. */
const SOFT_RESET = "\x18\x1b[?1047l\x1b[!p";
const FULL_RESET = "\x1bc";
/** In characters. Even if JSON escapes every one, a piece is within the server's limit on a message. */
const PIECE = /.{1,8000}/gsu;
/** How long the shell may take to answer a Ctrl-C, and to come up. */
const [INTERRUPT_MS, BOOT_MS] = [2000, 15_000];

/** All that decides what a boot gives. */
interface Build {
  readonly project: Project;
  readonly flags: string;
  readonly files: Tree;
  readonly isOnServer: boolean;
}

interface Running {
  readonly connection: Connection;
  readonly build: Build;
  readonly isShell: boolean;
  /** Until the shell's first prompt. */
  booting?: Promise<unknown>;
  typedAhead: string;
}

export class MachineConsole implements Tab {
  readonly screen = new Screen({ cursorBlink: true, scrollback: 5000 });
  readonly picture = new Picture(() => this.controls.speed);
  private readonly controls = new ClockControls(
    () => this.sendSpeed(),
    () => {
      this.picture.viewer.follow();
      this.running?.connection.send({ kind: "step" });
    },
  );
  private readonly prompt = new PromptWatcher(this.screen.terminal);
  private readonly banner = element("div", { id: "banner", role: "status" });
  readonly element = element("div", { id: "terminal" }, this.screen.element, this.banner);
  readonly tools = element("div", { class: "tools" }, this.picture.clock, this.controls.element);
  private running: Running | undefined;
  /** Counts the user's orders, so that one which has been waiting gives way to a later one. */
  private orders = 0;

  constructor(private readonly workspace: Workspace) {
    const { terminal } = this.screen;
    terminal.onResize(({ cols: columns, rows }) =>
      this.running?.connection.send({ kind: "resize", columns, rows }),
    );
    terminal.onData((text) => {
      if (this.running === undefined) this.wake(text);
      this.type(text);
      // Whoever presses Ctrl-C wants the program to end now.
      if (text === CONTROL_C && this.controls.speed === 0) this.controls.setPaused(false);
    });
    workspace.listeners.add(() => this.showBanner());
  }

  get hasShell(): boolean {
    return this.running?.isShell === true;
  }

  takeKeyboard(): void {
    this.screen.terminal.focus();
  }

  /** For another project. A link's may have a kernel, so that boots only when the user asks. */
  changeProject(): void {
    this.switchOff();
    this.screen.terminal.write(FULL_RESET);
    if (this.workspace.project.draft === "new")
      this.remark("Nothing from this link has run. Run or Check starts it.");
    else void this.reboot();
  }

  async reboot(): Promise<void> {
    if (await this.takeOrder()) this.boot("");
  }

  /** Boots into the program. Nothing that ran before can then change what it does, so the seed alone decides. */
  run(program: string): void {
    this.orders++;
    this.boot(program);
  }

  /** Types a command at the shell, once that has ended the one before and has any changes to the machine. */
  async enter(command: string): Promise<void> {
    if (!(await this.takeOrder())) return;
    const { orders, running } = this;
    const isFit =
      running?.isShell &&
      !this.isOutdated(running) &&
      (running.booting || this.prompt.isAtPrompt || (await this.interrupt()));
    if (!isFit && orders === this.orders) this.boot("");
    await this.running?.booting;
    if (orders !== this.orders) return;
    this.type(`${CLEAR_LINE}${command}\r`);
    this.screen.terminal.scrollToBottom();
  }

  /** Ctrl-C needs the kernel's help and leaves background jobs running. Switching the machine off does neither. */
  async stop(): Promise<void> {
    const [order, { running }] = [++this.orders, this];
    if (running === undefined) return;
    const hasOnlyJobs = this.prompt.isAtPrompt && this.picture.history.hasProcesses;
    const isKeyEnough = running.isShell && !running.booting && !hasOnlyJobs && (await this.interrupt());
    if (!isKeyEnough && order === this.orders && running === this.running)
      this.end("Stopped, by switching the machine off.");
  }

  /** Typing at a machine that is off boots a shell, which gets the keys. A link's kernel needs more than a stray key. */
  private wake(text: string): void {
    const isKey = !text.startsWith("\x1b") && text !== CONTROL_C;
    if (isKey && this.workspace.project.draft !== "new") this.boot("");
  }

  /** Waits for the files to be up to date. False if the user has asked for something else meanwhile. */
  private async takeOrder(): Promise<boolean> {
    const order = ++this.orders;
    await this.workspace.project.refresh();
    return order === this.orders;
  }

  private build(): Build {
    const { project, view, shipped } = this.workspace;
    return {
      project,
      flags: JSON.stringify(machineFlagsOf(view.flags)),
      files: systemFiles(shipped.texts, project.files, view.flags),
      // A link's program must not see the user's real folder, and the server would not see what could not be saved.
      isOnServer: site.server !== undefined && project.draft !== "new" && project.problem === undefined,
    };
  }

  private isOutdated({ build }: Running): boolean {
    const { project, flags, files, isOnServer } = this.build();
    return (
      project !== build.project ||
      flags !== build.flags ||
      isOnServer !== build.isOnServer ||
      !isSameTree(files, build.files)
    );
  }

  /** With "" for `program`, to the shell. */
  private boot(program: string): void {
    const { terminal } = this.screen;
    const { project, view } = this.workspace;
    const [build, isShell] = [this.build(), program === ""];
    const wasOn = this.running !== undefined;
    this.switchOff();
    if (!isShell || wasOn)
      this.remark(isShell ? "Rebooting." : `Running ${program} ${view.flags.args}`.trim());
    terminal.scrollToBottom();
    this.picture.reset();
    const receiver: Receiver = {
      output: (bytes, done) => terminal.write(bytes, done),
      report: (report) => this.picture.add(report),
      ended: ({ reason, status }) =>
        this.end(isShell || status === undefined ? reason : `${program} has ended, with status ${status}.`),
    };
    // A shell comes up at full speed, whatever the controls say.
    const speed = isShell ? 1 : this.controls.speed;
    const configuration: Configuration = {
      kind: "configure",
      project: project.name,
      flags: view.flags,
      program,
      speed,
    };
    const size = { columns: terminal.cols, rows: terminal.rows };
    const connection = build.isOnServer
      ? new SocketConnection(receiver, configuration, size)
      : new WorkerConnection(receiver, configuration, size, project.files);
    const running: Running = { connection, build, isShell, typedAhead: "" };
    this.running = running;
    this.showBanner();
    if (isShell) running.booting = this.awaitShell(running);
  }

  private async awaitShell(running: Running): Promise<void> {
    // The last machine's output may still be on its way to the screen, with a prompt in it.
    await new Promise<void>((resolve) => this.screen.terminal.write("", resolve));
    const hasCome = await this.prompt.next(BOOT_MS);
    running.booting = undefined;
    if (running !== this.running) return;
    if (!hasCome)
      this.remark("The shell has not come up. Does the kernel loop? Stop switches the machine off.");
    this.sendSpeed();
    this.type(running.typedAhead);
  }

  private switchOff(): void {
    this.running?.connection.close();
    this.running = undefined;
    this.prompt.release(false);
    this.picture.finish();
    this.screen.terminal.write(SOFT_RESET);
    this.showBanner();
  }

  private end(reason: string): void {
    this.switchOff();
    this.remark(this.workspace.project.draft === "new" ? reason : `${reason} Type to get a shell.`);
  }

  /** A line of the page's own, which stands apart from a machine's output. */
  private remark(text: string): void {
    this.screen.terminal.write(`\r\n\x1b[0;36m── ${plainText(text).replaceAll("\n", "\r\n")}\x1b[0m\r\n`);
  }

  /** Whether Ctrl-C brings a prompt. A machine that is paused or slowed down runs freely until then. */
  private async interrupt(): Promise<boolean> {
    this.running?.connection.send({ kind: "speed", speed: Math.max(this.controls.speed, 1) });
    this.type(CONTROL_C);
    const hasAnswered = await this.prompt.next(INTERRUPT_MS);
    this.sendSpeed();
    return hasAnswered;
  }

  /** Keys wait for a shell that is coming up, or the kernel would echo them among its own messages. */
  private type(text: string): void {
    const { running } = this;
    if (running?.booting) running.typedAhead += text;
    else for (const [piece] of text.matchAll(PIECE)) running?.connection.send({ kind: "keys", text: piece });
  }

  private sendSpeed(): void {
    if (!this.running?.booting) this.running?.connection.send({ kind: "speed", speed: this.controls.speed });
    this.picture.schedule();
    this.showBanner();
  }

  private showBanner(): void {
    const { running, banner } = this;
    const isOutdated = running?.isShell && this.isOutdated(running);
    const isPaused = running !== undefined && this.controls.speed === 0;
    const text = isOutdated
      ? "This machine is from before your changes."
      : isPaused
        ? "Paused. What you type waits for Step or Resume."
        : "";
    if (text === (banner.firstChild?.textContent ?? "")) return;
    const reboot = button("Reboot now", "", () => void this.reboot());
    banner.replaceChildren(
      ...(text === "" ? [] : [element("span", {}, text)]),
      ...(isOutdated ? [reboot] : []),
    );
  }
}
