// Lets a command outlive Ctrl-C, in order to say how far it got.
//
// The kernel has no signals: Ctrl-C simply ends the foreground group. So a child that only sleeps is put in the
// foreground, and its end is the signal. No key is read, so whatever is typed ahead is left for the shell.
import {
  getpid,
  killProcess,
  pollProcess,
  STDIN,
  STDOUT,
  setForeground,
  spawnProcess,
  terminal,
  waitProcess,
} from "sojourn";
import { orElse } from "./paths.ts";
import { readTable } from "./proc.ts";

const A_YEAR_IN_SECONDS = "31536000";

export class InterruptCatcher {
  /** Only a command that has the terminal to itself does. Ctrl-C ends any other as usual. */
  readonly isCatching = terminal(STDIN) !== null && terminal(STDOUT) !== null;
  #child = this.isCatching
    ? spawnProcess("/bin/sleep", [A_YEAR_IN_SECONDS], { group: 0, foreground: true })
    : null;

  /** After the first Ctrl-C, a second one ends the command. */
  hasCome(): boolean {
    if (this.#child !== null && pollProcess(this.#child) !== null) this.#takeBackTerminal();
    return this.isCatching && this.#child === null;
  }

  release(): void {
    if (this.#child === null) return;
    const child = this.#child;
    this.#takeBackTerminal();
    orElse(() => killProcess(child), undefined);
    waitProcess(child);
  }

  #takeBackTerminal(): void {
    this.#child = null;
    const own = readTable("processes").find(({ pid }) => Number(pid) === getpid());
    setForeground(Number(own?.group));
  }
}
