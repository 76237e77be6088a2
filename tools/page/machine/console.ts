// The terminal and the machine behind it: boots it, types commands for the buttons, and stops it.
import type { Tree } from "../../grade/tree.ts";
import { CONTROL_C } from "../../live/protocol.ts";
import { machineFlagsOf } from "../../project/flags.ts";
import type { Project } from "../../project/project.ts";
import { systemFiles } from "../../project/sources.ts";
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
/** In characters. Even if JSON escapes every one, a piece is within the server's limit on a message. */
const PIECE = /.{1,8000}/gsu;
/** How long the shell may take to answer a Ctrl-C, and to come up. */
const [INTERRUPT_MS, BOOT_MS] = [2000, 15_000];

export class MachineConsole implements Tab {
  readonly screen = new Screen({ cursorBlink: true, scrollback: 5000 });
  readonly picture = new Picture(() => this.controls.speed);
  private readonly controls = new ClockControls(
    () => this.sendSpeed(),
    () => {
      this.picture.viewer.follow();
      this.connection?.send({ kind: "step" });
    },
  );
  private readonly prompt = new PromptWatcher(this.screen.terminal);
  private readonly banner = element("div", { id: "banner", role: "status" });
  readonly element = element("div", { id: "terminal" }, this.screen.element, this.banner);
  readonly tools = element("div", { class: "tools" }, this.picture.clock, this.controls.element);
  private connection: Connection | undefined;
  private booted: { project: Project; flags: string; files: Tree; isOnServer: boolean } | undefined;
  /** Until the first prompt. */
  private booting: Promise<boolean> | undefined;
  private offReason = "Nothing has run yet.";
  /** Counts the user's orders, so that one which has been waiting gives way to a later one. */
  private orders = 0;

  constructor(private readonly workspace: Workspace) {
    const { terminal } = this.screen;
    terminal.onResize(() => this.sendSize());
    terminal.onData((text) => {
      this.type(text);
      // Whoever presses Ctrl-C wants the program to end now.
      if (text === CONTROL_C && this.controls.speed === 0) this.controls.setPaused(false);
    });
    workspace.listeners.add(() => this.showState());
  }

  /** Whether a reboot would give another machine. */
  get isOutdated(): boolean {
    const [then, now] = [this.booted, this.machineWanted()];
    if (then?.project !== now.project || then.flags !== now.flags || then.isOnServer !== now.isOnServer)
      return true;
    return (
      then.files.size !== now.files.size ||
      [...now.files].some(([path, text]) => then.files.get(path) !== text)
    );
  }

  takeKeyboard(): void {
    this.screen.terminal.focus();
  }

  /** For another project. A link's may have a kernel, so that boots only when the user asks. */
  changeProject(): void {
    this.switchOff("Nothing from this link has run. Run or Reboot starts it.");
    this.screen.terminal.write("\x1bc");
    if (this.workspace.project.draft !== "new") void this.reboot();
  }

  async reboot(): Promise<void> {
    const order = ++this.orders;
    await this.workspace.project.refresh();
    if (order === this.orders) await this.boot();
  }

  /** Types a command, once it has ended the one before and has rebooted if anything has changed. */
  async run(command: string): Promise<void> {
    const order = ++this.orders;
    await this.workspace.project.refresh();
    if (order !== this.orders) return;
    if (this.connection === undefined || this.isOutdated) await this.boot();
    else if (this.booting) await this.booting;
    else if (!this.prompt.isAtPrompt && !(await this.interrupt()) && order === this.orders) await this.boot();
    if (order !== this.orders) return;
    this.type(`${CLEAR_LINE}${command}\r`);
    this.screen.terminal.scrollToBottom();
  }

  /** Ctrl-C needs the kernel's help and leaves background jobs running. Switching the machine off does neither. */
  async stop(): Promise<void> {
    const order = ++this.orders;
    if (this.connection === undefined) return;
    if (this.booting) {
      this.switchOff("Stopped before the shell had started.");
      return;
    }
    const hasOnlyJobs = this.prompt.isAtPrompt && this.picture.history.hasProcesses;
    const hasAnswered = !hasOnlyJobs && (await this.interrupt());
    if (hasAnswered || order !== this.orders || this.connection === undefined) return;
    await this.boot(
      hasOnlyJobs
        ? "Stopped the background jobs, by a reboot."
        : "Stopped by a reboot, as Ctrl-C got no answer.",
    );
  }

  private machineWanted(): NonNullable<MachineConsole["booted"]> {
    const { project, view, shipped } = this.workspace;
    // A link's program must not see the user's real folder, so until it is saved it runs in a worker.
    const isOnServer = site.server !== undefined && project.draft === undefined;
    const flags = machineFlagsOf(view.flags);
    return {
      project,
      flags: JSON.stringify(flags),
      files: systemFiles(shipped.texts, project.files, flags),
      isOnServer,
    };
  }

  private async boot(reason = ""): Promise<void> {
    const { terminal } = this.screen;
    const { project, view } = this.workspace;
    const flags = machineFlagsOf(view.flags);
    this.switchOff("");
    if (this.booted?.project === project) terminal.write(`\r\n\x1b[2m${reason || "Rebooted."}\x1b[0m\r\n`);
    this.booted = this.machineWanted();
    this.picture.reset();
    const receiver: Receiver = {
      output: (bytes, done) => terminal.write(bytes, done),
      report: (report) => this.picture.add(report),
      ended: (why) => this.switchOff(why),
    };
    const connection = this.booted.isOnServer
      ? new SocketConnection(receiver)
      : new WorkerConnection(receiver, project.files, flags);
    this.connection = connection;
    connection.send({ kind: "configure", project: project.name, flags });
    this.sendSize();
    // The last machine's output may still be on its way to the screen, with a prompt in it.
    this.booting = new Promise<void>((resolve) => terminal.write("", resolve)).then(() =>
      this.prompt.next(BOOT_MS),
    );
    this.showState();
    await this.booting;
    if (this.connection !== connection) return;
    this.booting = undefined;
    this.sendSpeed();
  }

  private switchOff(reason: string): void {
    this.connection?.close();
    this.connection = this.booting = undefined;
    this.offReason = reason;
    this.prompt.release(false);
    this.screen.terminal.write(SOFT_RESET);
    this.showState();
  }

  /** Whether Ctrl-C brings a prompt. A machine that is paused or slowed down runs freely until then. */
  private async interrupt(): Promise<boolean> {
    this.connection?.send({ kind: "speed", speed: Math.max(this.controls.speed, 1) });
    this.type(CONTROL_C);
    const hasAnswered = await this.prompt.next(INTERRUPT_MS);
    this.sendSpeed();
    return hasAnswered;
  }

  private type(text: string): void {
    for (const [piece] of text.matchAll(PIECE)) this.connection?.send({ kind: "keys", text: piece });
  }

  private sendSize(): void {
    const { cols: columns, rows } = this.screen.terminal;
    this.connection?.send({ kind: "resize", columns, rows });
  }

  /** A boot always goes at full speed. */
  private sendSpeed(): void {
    if (this.booting === undefined) this.connection?.send({ kind: "speed", speed: this.controls.speed });
    this.picture.schedule();
    this.showState();
  }

  private showState(): void {
    const isOff = this.connection === undefined;
    const needsReboot = isOff || this.isOutdated;
    const text = isOff
      ? this.offReason
      : needsReboot
        ? "Your changes take effect at the next Run or Reboot."
        : this.controls.speed === 0
          ? "Paused. What you type waits for Step or Resume."
          : "";
    this.controls.element.disabled = isOff;
    if (text === (this.banner.firstChild?.textContent ?? "")) return;
    const action = needsReboot ? [button(isOff ? "Boot" : "Reboot now", "", () => void this.reboot())] : [];
    this.banner.replaceChildren(...(text === "" ? [] : [element("span", {}, text), ...action]));
  }
}
